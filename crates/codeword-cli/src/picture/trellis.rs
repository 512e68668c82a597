pub fn trellis() {}
