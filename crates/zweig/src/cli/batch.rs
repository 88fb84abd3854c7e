//! Works on a stream of inputs in parallel, and delivers the results in the order of the inputs.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::Failure;

/// How many results each thread may have waiting behind a slow one. This bounds the memory.
const BACKLOG: usize = 256;
/// Only the part that is touched takes memory.
const STACK_BYTES: usize = 64 << 20;

#[derive(clap::Args)]
pub struct Threads {
    /// The number of threads [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl Threads {
    /// Each thread reads, works and delivers in turn, so a result never waits for later input.
    pub fn map_in_order<Input, Output: Send>(
        &self,
        inputs: impl Iterator<Item = Input> + Send,
        work: impl Fn(Input) -> Output + Sync,
        deliver: impl FnMut(Output) -> Result<(), Failure> + Send,
    ) -> Result<(), Failure> {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let threads = self.jobs.map_or_else(cores, usize::from);
        let threads = threads.min(inputs.size_hint().1.unwrap_or(threads)).max(1);
        let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
        let pool = (pool.num_threads(threads).build())
            .map_err(|cause| Failure::new(format!("cannot start {threads} threads: {cause}")))?;
        let inputs = Mutex::new(inputs.fuse().enumerate());
        let queue = Queue::new(deliver, BACKLOG * threads);
        pool.broadcast(|_| {
            let _guard = StopOnPanic(&queue);
            let next = || lock(&inputs).next();
            while let Some((index, input)) = next() {
                if !queue.add(index, work(input)) {
                    break;
                }
            }
        });
        lock(&queue.state).failure.take().map_or(Ok(()), Err)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Holds results until their turn.
struct Queue<Output, Deliver> {
    state: Mutex<State<Output, Deliver>>,
    has_room: Condvar,
    capacity: usize,
}

struct State<Output, Deliver> {
    waiting: BTreeMap<usize, Output>,
    next: usize,
    deliver: Deliver,
    failure: Option<Failure>,
}

impl<Output, Deliver: FnMut(Output) -> Result<(), Failure>> Queue<Output, Deliver> {
    fn new(deliver: Deliver, capacity: usize) -> Self {
        let state = State {
            waiting: BTreeMap::new(),
            next: 0,
            deliver,
            failure: None,
        };
        Self {
            state: Mutex::new(state),
            has_room: Condvar::new(),
            capacity,
        }
    }

    /// Blocks while the queue is full. Returns whether to go on.
    fn add(&self, index: usize, output: Output) -> bool {
        let mut guard = lock(&self.state);
        let state = &mut *guard;
        let was_full = state.waiting.len() >= self.capacity;
        state.waiting.insert(index, output);
        while state.failure.is_none()
            && let Some(output) = state.waiting.remove(&state.next)
        {
            state.next += 1;
            state.failure = (state.deliver)(output).err();
        }
        if was_full {
            self.has_room.notify_all();
        }
        let guard = self.has_room.wait_while(guard, |state| {
            state.failure.is_none() && state.waiting.len() >= self.capacity
        });
        guard.is_ok_and(|state| state.failure.is_none())
    }
}

/// Keeps the other threads from waiting for a result that will never come.
struct StopOnPanic<'a, Output, Deliver>(&'a Queue<Output, Deliver>);

impl<Output, Deliver> Drop for StopOnPanic<'_, Output, Deliver> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(&self.0.state).failure = Some(Failure::new("a thread panicked"));
            self.0.has_room.notify_all();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    const THREE: Threads = Threads { jobs: Some(3) };

    #[test]
    fn a_slow_input_keeps_its_place_and_holds_the_others_back() {
        let read = AtomicUsize::new(0);
        let inputs = (0..10_000).inspect(|_| _ = read.fetch_add(1, SeqCst));
        let work = |input| {
            while input == 0 && read.load(SeqCst) <= 3 * BACKLOG {
                std::thread::yield_now();
            }
            input
        };
        let mut outputs = Vec::new();
        let deliver = |output| {
            assert!(read.load(SeqCst) <= output + 3 * BACKLOG + 3);
            outputs.push(output);
            Ok(())
        };
        THREE.map_in_order(inputs, work, deliver).unwrap();
        assert_eq!(outputs, Vec::from_iter(0..10_000));
    }

    #[test]
    fn a_failed_delivery_ends_an_endless_batch() {
        let deliver = |output| match output {
            5 => Err(Failure::ClosedPipe),
            _ => Ok(()),
        };
        let result = THREE.map_in_order(0u64.., |input| input, deliver);
        assert!(matches!(result, Err(Failure::ClosedPipe)));
    }
}
