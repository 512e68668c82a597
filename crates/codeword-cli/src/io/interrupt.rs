//! Ctrl-C, and the signals like it.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// What shells report for a program that Ctrl-C ended.
pub const STATUS: u8 = 130;
/// For work to stop and print what it has.
const GRACE: Duration = Duration::from_secs(3);

static HAS_COME: AtomicBool = AtomicBool::new(false);
static IS_WATCHED: AtomicBool = AtomicBool::new(false);

/// From now on, an interrupt removes unfinished files before it ends the program.
pub fn listen() {
    static HANDLER: Once = Once::new();
    // This fails if a signal is ignored, as under nohup, and then it stays ignored.
    HANDLER.call_once(|| _ = ctrlc::try_set_handler(handle));
}

/// The same, and it first leaves some time to work that asks whether one [has come](has_come).
pub fn watch() {
    IS_WATCHED.store(true, Ordering::Relaxed);
    listen();
}

pub fn has_come() -> bool {
    HAS_COME.load(Ordering::Relaxed)
}

fn handle() {
    HAS_COME.store(true, Ordering::Relaxed);
    if IS_WATCHED.load(Ordering::Relaxed) {
        std::thread::sleep(GRACE);
    }
    super::output::remove_drafts_and_exit(STATUS.into());
}
