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
    HANDLER.call_once(|| {
        // This fails if Ctrl-C is ignored, as in a script's background job, and then it stays ignored.
        _ = ctrlc::try_set_handler(handle);
        #[cfg(unix)]
        listen_for_termination();
    });
}

#[cfg(unix)]
fn listen_for_termination() {
    use signal_hook::consts::{SIGHUP, SIGTERM};

    // A hang-up that nohup ignores must stay ignored, so it is left alone where the system does not tell.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_wanted = |&signal: &i32| mask.map_or(signal == SIGTERM, |ignored| ignored >> (signal - 1) & 1 == 0);
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP].into_iter().filter(is_wanted)) {
        std::thread::spawn(move || signals.forever().for_each(|_| handle()));
    }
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
    super::draft::remove_all_and_exit(STATUS.into());
}
