//! The flags that `charfront run` and every stage share.

use std::path::PathBuf;

use charfront_stages::{Belief, Error, Folders, Upstream};
use clap::Args;

#[derive(Debug, Args)]
pub(crate) struct Common {
    /// The study file
    pub(crate) study: PathBuf,
    /// The folder of the tables and the report [default: out/ and the study file's name]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// A cache that several studies may share [default: DIR/.cache]
    #[arg(long, value_name = "DIR")]
    cache: Option<PathBuf>,
    /// The size that the cache is kept under
    #[arg(long, value_name = "MB", default_value_t = 8000)]
    cache_limit_mb: u32,
    /// The number of threads, which never changes a result [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print nothing but errors; the warnings are still in summary.json and the report
    #[arg(long, short)]
    pub(crate) quiet: bool,
}

impl Common {
    /// Also starts the threads.
    pub(crate) fn folders(&self, given: Vec<(Upstream, PathBuf)>, given_belief: Belief) -> Result<Folders, Error> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).build_global();
        pool.map_err(|error| Error::Machine(format!("cannot start the threads ({error}); ask for fewer with `--threads`")))?;
        let out = self.out.clone().unwrap_or_else(|| PathBuf::from("out").join(self.study.file_stem().unwrap_or_default()));
        let cache = self.cache.clone().unwrap_or_else(|| out.join(".cache"));
        if let Some(file) = [&out, &cache].into_iter().find(|folder| folder.is_file()) {
            return Err(Error::Input(format!("{} is a file; name a folder", file.display())));
        }
        Ok(Folders { out, cache, cache_bytes: u64::from(self.cache_limit_mb) * 1_000_000, given, given_belief })
    }
}
