//! Ctrl-C, and the request to terminate. Both end the process and leave no temporary file.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::temporary::clean_up;

/// What shells report for a process that Ctrl-C has ended.
const INTERRUPTED_STATUS: i32 = 130;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
static IS_DEFERRED: AtomicBool = AtomicBool::new(false);

/// To be called once, as the process starts. If a handler cannot be set, its signal still ends the process.
pub fn handle_interrupts() {
    let on_ctrl_c = || {
        if IS_INTERRUPTED.swap(true, Relaxed) || !IS_DEFERRED.load(Relaxed) {
            // An ordinary exit would unload the graphics driver under the threads that use it.
            clean_up(|| signal_hook::low_level::exit(INTERRUPTED_STATUS));
        }
    };
    ctrlc::set_handler(on_ctrl_c).ok();
    #[cfg(unix)]
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM]) {
        let on_terminate = move || {
            for signal in signals.forever() {
                clean_up(|| drop(signal_hook::low_level::emulate_default_handler(signal)));
            }
        };
        std::thread::Builder::new().spawn(on_terminate).ok();
    }
}

/// While one exists, the first Ctrl-C only sets [`is_interrupted`], so that a run can stop and give its state.
pub struct DeferredInterrupt(());

impl DeferredInterrupt {
    pub fn begin() -> Self {
        IS_DEFERRED.store(true, Relaxed);
        Self(())
    }
}

impl Drop for DeferredInterrupt {
    fn drop(&mut self) {
        IS_DEFERRED.store(false, Relaxed);
    }
}

pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Relaxed)
}

/// For a wait in which nothing looks at [`is_interrupted`].
pub fn without_deferring<T>(wait: impl FnOnce() -> T) -> T {
    let was_deferred = IS_DEFERRED.swap(false, Relaxed);
    let result = wait();
    IS_DEFERRED.store(was_deferred, Relaxed);
    result
}
