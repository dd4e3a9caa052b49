//! The cap that an rlimit or a cgroup puts on this process, shared out among its jobs. Beyond a cgroup's
//! cap the kernel kills, and beyond an rlimit any allocation may fail, so runs stay well inside both.

use std::path::Path;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// For liam's own code and buffers, and for each job's stack.
const OWN: u64 = 64 << 20;
pub const OWN_BY_JOB: u64 = 8 << 20;

static JOBS: AtomicU64 = AtomicU64::new(1);

static CAP: LazyLock<Option<u64>> = LazyLock::new(|| {
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    rlimit().into_iter().chain(cgroup_limit(&groups, Path::new("/sys/fs/cgroup"))).min()
});

#[cfg(target_os = "linux")]
fn rlimit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current).min()
}

#[cfg(not(target_os = "linux"))]
fn rlimit() -> Option<u64> {
    None
}

/// The least limit on the groups that `/proc/self/cgroup` lists, and on those above them.
fn cgroup_limit(groups: &str, mount: &Path) -> Option<u64> {
    let mut limits = Vec::new();
    for line in groups.lines() {
        let (mount, files, group): (_, &[&str], _) = match line.splitn(3, ':').collect::<Vec<&str>>()[..] {
            // Past `memory.high` the kernel does not kill, but slows the process to a crawl.
            [_, "", group] => (mount.to_owned(), &["memory.max", "memory.high"], group),
            [_, controllers, group] if controllers.split(',').any(|name| name == "memory") => {
                (mount.join("memory"), &["memory.limit_in_bytes"], group)
            }
            _ => continue,
        };
        for folder in Path::new(group.trim_start_matches('/')).ancestors() {
            let texts = files.iter().flat_map(|file| std::fs::read_to_string(mount.join(folder).join(file)));
            limits.extend(texts.flat_map(|text| text.trim().parse::<u64>()));
        }
    }
    // Version 1 writes "no limit" as nearly 2^63.
    limits.into_iter().filter(|&limit| limit < 1 << 62).min()
}

/// mimalloc reserves a gibibyte of addresses at once, and the C library 64 MiB a thread. Under an rlimit
/// that room is missed, and both take their settings only from the environment, so liam starts anew.
pub fn restart_with_smaller_arenas() {
    #[cfg(target_os = "linux")]
    if rlimit().is_some()
        && std::env::var_os("MIMALLOC_ARENA_RESERVE").is_none()
        && let Ok(liam) = std::env::current_exe()
    {
        use std::os::unix::process::CommandExt;
        let mut again = std::process::Command::new(liam);
        again.args(std::env::args_os().skip(1));
        let _failed = again.env("MIMALLOC_ARENA_RESERVE", "32MiB").env("MALLOC_ARENA_MAX", "1").exec();
    }
}

pub fn cap() -> Option<u64> {
    *CAP
}

pub fn share_among(jobs: usize) {
    JOBS.store(jobs as u64, Relaxed);
}

/// What one job may hold, its term included.
pub fn share() -> Option<u64> {
    let (cap, jobs) = (cap()?, JOBS.load(Relaxed));
    Some((cap - (OWN + jobs * OWN_BY_JOB).min(cap * 3 / 4)) / jobs)
}

/// The `peak_bytes` that a run may reach beside a term that takes `held`: `wanted`, if the cap allows.
pub fn allowance(wanted: u64, held: u64) -> u64 {
    share().map_or(wanted, |share| wanted.min(share.saturating_sub(held) / 5 * 4))
}

/// The longest text that can be gathered and copied: `wanted`, if the cap allows.
pub fn longest_text(wanted: usize) -> usize {
    cap().map_or(wanted, |cap| wanted.min(usize::try_from(cap / 8).unwrap_or(usize::MAX)))
}

/// The memory that this process has resident, where the system says.
pub fn resident() -> Option<u64> {
    resident_by_proc().or_else(resident_by_system)
}

/// The quick way, on Linux.
fn resident_by_proc() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// For macOS, the BSDs and Windows.
fn resident_by_system() -> Option<u64> {
    let (mut system, process) = (System::new().ok()?, sysinfo::get_current_pid().ok()?);
    let wanted = ProcessRefreshKind::nothing().with_memory();
    let _ = system.refresh_processes_specifics(ProcessesToUpdate::Some(&[process]), false, wanted);
    Some(system.process(process)?.memory()).filter(|&bytes| bytes > 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_system_sees_memory_that_is_taken() {
        let taken = std::hint::black_box(vec![1u8; 96 << 20]);
        assert!(resident_by_system().is_some_and(|bytes| bytes >= taken.len() as u64));
    }

    #[test]
    fn the_least_limit_above_the_process_counts() {
        let mount = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("slurm/memory.max", "max"),
            ("slurm/job_7/memory.max", "4096"),
            ("slurm/job_7/step/memory.max", "8192"),
            ("slurm/job_8/memory.max", "1"),
            ("slurm/job_7/memory.high", "max"),
            ("user/memory.max", "4096"),
            ("user/memory.high", "3072"),
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/job/memory.limit_in_bytes", "2048"),
        ] {
            let path = mount.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, format!("{limit}\n")).unwrap();
        }
        assert_eq!(cgroup_limit("0::/slurm/job_7/step\n", mount.path()), Some(4096));
        assert_eq!(cgroup_limit("5:cpu:/slurm/job_8\n4:memory:/job\n0::/\n", mount.path()), Some(2048));
        assert_eq!(cgroup_limit("0::/user/app\n", mount.path()), Some(3072));
        assert_eq!(cgroup_limit("4:memory:/\n0::/slurm\n", mount.path()), None);
    }
}
