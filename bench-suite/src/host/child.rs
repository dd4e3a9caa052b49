//! A user's program, which is written a line and answers with a line. Whatever it does, an exchange ends
//! in time and in bounded memory.

use std::io::{self, ErrorKind, Read, Write};
use std::process::{ChildStderr, ChildStdin, ChildStdout, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{self, Pid, Signal, WaitOptions};

use super::exchange::{Bounds, Failure};
use super::{keeper, signals};

/// The keepers that have not been waited for.
static KEEPERS: Mutex<Vec<Pid>> = Mutex::new(Vec::new());

fn keepers() -> MutexGuard<'static, Vec<Pid>> {
    KEEPERS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn terminate(keeper: &Pid) {
    let _ = process::kill_process(*keeper, Signal::TERM);
}

/// For liam's last moment. The lock is never given back, so no job starts or reports another program.
fn end_all() {
    let keepers = keepers();
    keepers.iter().for_each(terminate);
    keepers.iter().for_each(|&keeper| _ = process::waitpid(Some(keeper), WaitOptions::empty()));
    std::mem::forget(keepers);
}

/// How much of the standard error is kept, from its end.
const LAST_WORDS: usize = 2000;
/// The clock is read this often. Of a longer gap, in which liam was suspended, twice this counts.
const GLANCE: Duration = Duration::from_millis(50);

pub struct Child {
    keeper: std::process::Child,
    /// `None` once it is closed.
    input: Option<ChildStdin>,
    output: ChildStdout,
    errors: Option<ChildStderr>,
    /// Until the program first reads: how long it has been starting, which is no term's time.
    starting: Option<Duration>,
    block: Box<[u8]>,
    reply: Vec<u8>,
    last_words: Vec<u8>,
}

/// What a pipe has now: `None` for nothing yet, and no bytes at its end.
fn available<'b>(pipe: &mut impl Read, block: &'b mut [u8]) -> Option<&'b [u8]> {
    match pipe.read(block) {
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => None,
        read => Some(&block[..read.unwrap_or(0)]),
    }
}

impl Child {
    pub fn start(words: &[String]) -> io::Result<Self> {
        signals::before_exit(end_all)?;
        let mut command = keeper::command(words)?;
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut keeper = {
            let mut keepers = keepers();
            command.spawn().inspect(|keeper| keepers.push(Pid::from_child(keeper)))?
        };
        let (input, output, errors) = (keeper.stdin.take(), keeper.stdout.take(), keeper.stderr.take());
        let (output, block) = (output.expect("it is piped"), vec![0; 1 << 16].into());
        let child = Self {
            keeper,
            input,
            output,
            errors,
            starting: Some(Duration::ZERO),
            block,
            reply: Vec::new(),
            last_words: Vec::new(),
        };
        child.input.iter().try_for_each(|pipe| rustix::io::ioctl_fionbio(pipe, true))?;
        child.errors.iter().try_for_each(|pipe| rustix::io::ioctl_fionbio(pipe, true))?;
        rustix::io::ioctl_fionbio(&child.output, true)?;
        Ok(child)
    }

    /// Writes `request`, and gives the next line that is not blank, with the time that it took.
    pub fn exchange(&mut self, mut request: &[u8], bounds: Bounds) -> Result<(&[u8], Duration), Failure> {
        self.last_words.clear();
        self.reply.clear();
        self.reply.shrink_to(self.block.len());
        let (mut taken, mut last, whole) = (Duration::ZERO, Instant::now(), request.len());
        let end = loop {
            if let Some(input) = self.input.as_mut().filter(|_| !request.is_empty()) {
                request = &request[input.write(request).unwrap_or(0)..];
            }
            let longest = if self.starting.is_some() {
                GLANCE / 50
            } else {
                bounds.time.saturating_sub(taken).min(GLANCE)
            };
            let [output, errors] = self.wait(!request.is_empty(), longest);
            let now = Instant::now();
            let gap = (now - std::mem::replace(&mut last, now)).min(2 * GLANCE);
            self.starting =
                self.starting.filter(|_| self.unread() >= whole - request.len()).map(|time| time + gap);
            taken += if self.starting.is_some() { Duration::ZERO } else { gap };
            if errors {
                self.read_errors();
            }
            if output && let Some(end) = self.read_reply(bounds.bytes)? {
                break end;
            } else if self.starting.is_some_and(|time| time >= bounds.start) {
                return Err(Failure::NeverRead);
            } else if taken > bounds.time {
                return Err(Failure::Time);
            }
        };
        let (line, rest) = self.reply.split_at(end);
        if !request.is_empty() || !rest.trim_ascii().is_empty() {
            let unasked = String::from_utf8_lossy(&self.reply[..self.reply.len().min(400)]).into_owned();
            return Err(Failure::Unasked(unasked));
        }
        Ok((line, taken))
    }

    /// The bytes that wait in its input. A system that does not tell has the start count as the first term's time.
    fn unread(&self) -> usize {
        self.input.as_ref().and_then(|pipe| rustix::io::ioctl_fionread(pipe).ok()).unwrap_or(0) as usize
    }

    /// Whether it has printed something since its last reply, which would pass for the next one.
    pub fn has_spoken_unasked(&mut self) -> bool {
        available(&mut self.output, &mut self.block).is_some_and(|text| !text.trim_ascii().is_empty())
    }

    /// Waits for a pipe to be ready. Says whether the output is, and whether the standard error is.
    fn wait(&self, writing: bool, longest: Duration) -> [bool; 2] {
        let output = PollFd::new(&self.output, PollFlags::IN);
        let errors = self.errors.as_ref().map(|pipe| PollFd::new(pipe, PollFlags::IN));
        let input = self.input.as_ref().filter(|_| writing).map(|pipe| PollFd::new(pipe, PollFlags::OUT));
        // The output stands in for a pipe that is not waited for.
        let mut pipes = [output.clone(), errors.unwrap_or(output.clone()), input.unwrap_or(output)];
        let _interrupted = poll(&mut pipes, Timespec::try_from(longest).ok().as_ref());
        [0, 1].map(|pipe| !pipes[pipe].revents().is_empty())
    }

    /// Takes what the output has, and gives the end of the reply once it is whole.
    fn read_reply(&mut self, most: usize) -> Result<Option<usize>, Failure> {
        let Some(text) = available(&mut self.output, &mut self.block) else { return Ok(None) };
        let start = self.reply.len();
        if text.is_empty() {
            // A last line needs no end.
            return if start > 0 { Ok(Some(start)) } else { Err(Failure::Ended(self.exit_code())) };
        }
        self.reply.extend_from_slice(if start == 0 { text.trim_ascii_start() } else { text });
        let end = memchr::memchr(b'\n', &self.reply[start..]).map(|end| start + end);
        if end.unwrap_or(self.reply.len()) > most { Err(Failure::TooLong) } else { Ok(end) }
    }

    /// Says whether there may be more.
    fn read_errors(&mut self) -> bool {
        let Some(text) = self.errors.as_mut().and_then(|pipe| available(pipe, &mut self.block)) else {
            return false;
        };
        if text.is_empty() {
            self.errors = None;
        }
        self.last_words.extend_from_slice(text);
        self.last_words.drain(..self.last_words.len().saturating_sub(LAST_WORDS));
        true
    }

    /// Ends the program, and gives the end of what it wrote to standard error in the last exchange.
    pub fn last_words(mut self) -> String {
        self.kill();
        // What escaped the keeper could write for ever.
        let _ = (0..32).all(|_| self.read_errors());
        String::from_utf8_lossy(&self.last_words).trim().to_owned()
    }

    /// Tells the program that no request will follow. It then has a moment to end by itself.
    pub fn close_input(&mut self) {
        self.input = None;
    }

    fn kill(&mut self) {
        let keeper = Pid::from_child(&self.keeper);
        keepers().iter().filter(|&&alive| alive == keeper).for_each(terminate);
        self.exit_code();
    }

    /// Waits until the program and all that it started are gone.
    fn exit_code(&mut self) -> Option<i32> {
        self.close_input();
        let mut keepers = keepers();
        keepers.retain(|&keeper| keeper != Pid::from_child(&self.keeper));
        self.keeper.wait().ok()?.code()
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.exit_code();
    }
}
