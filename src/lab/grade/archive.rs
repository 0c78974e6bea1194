//! A zip in memory. Nothing is written to disk, so an entry's name is only a label.

use std::io::{Cursor, Read};
use std::path::PathBuf;
use std::sync::Arc;

use zip::{CompressionMethod, ZipArchive};

use crate::budget::{Budget, Limit, Stop};
use crate::text::composed;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ArchiveFault {
    #[error("this is no zip, or it is damaged or cut short")]
    Damaged,
    #[error("it is damaged in the zip")]
    DamagedEntry,
    #[error("it is encrypted; unpack the zip with its password")]
    Encrypted,
    #[error("it is packed by a method other than deflate; unpack the zip first")]
    Method,
    #[error("it is a link, not a file")]
    Link,
    #[error("it lies inside too many other zips")]
    TooDeep,
    #[error(transparent)]
    Stopped(#[from] Stop),
}

type Archive = ZipArchive<Cursor<Arc<[u8]>>>;

#[derive(Clone)]
pub(super) struct Entry {
    archive: Archive,
    index: usize,
    /// As the zip declares it. No more than this ever comes out.
    pub size: usize,
}

pub(super) enum Member {
    Folder,
    File(Entry),
    Unreadable(ArchiveFault),
}

/// What the zip holds, each with its path inside.
pub(super) fn members(bytes: Vec<u8>) -> Result<Vec<(PathBuf, Member)>, ArchiveFault> {
    let archive = Archive::new(Cursor::new(bytes.into())).map_err(|_| ArchiveFault::Damaged)?;
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_data(index).map_err(|_| ArchiveFault::Damaged)?;
        // Many programs write UTF-8 without saying so. Any other name is in the format's code page.
        let name = match std::str::from_utf8(entry.name_raw()) {
            Ok(name) => name.into(),
            Err(_) => entry.name().unwrap_or_else(|_| String::from_utf8_lossy(entry.name_raw())),
        };
        let member = if name.ends_with(['/', '\\']) {
            Member::Folder
        } else if entry.encrypted() {
            Member::Unreadable(ArchiveFault::Encrypted)
        } else if ![CompressionMethod::Stored, CompressionMethod::Deflated]
            .contains(&entry.compression())
        {
            Member::Unreadable(ArchiveFault::Method)
        } else if entry.is_symlink() {
            Member::Unreadable(ArchiveFault::Link)
        } else {
            let size = usize::try_from(entry.size()).unwrap_or(usize::MAX);
            Member::File(Entry { archive: archive.clone(), index, size })
        };
        let name = composed(&name);
        let parts = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | ".."));
        members.push((parts.collect(), member));
    }
    Ok(members)
}

impl Entry {
    pub(super) fn unpack(&self, budget: &Budget) -> Result<Vec<u8>, ArchiveFault> {
        const CHUNK: u64 = 4 << 20;
        budget.check(Limit::FileSize, self.size)?;
        let mut archive = self.archive.clone();
        let file = archive.by_index(self.index).map_err(|_| ArchiveFault::DamagedEntry)?;
        let mut file = file.take(self.size as u64 + 1);
        let mut bytes = Vec::new();
        let damaged = |_| ArchiveFault::DamagedEntry;
        while file.by_ref().take(CHUNK).read_to_end(&mut bytes).map_err(damaged)? > 0 {
            budget.checkpoint()?;
        }
        if bytes.len() == self.size { Ok(bytes) } else { Err(ArchiveFault::DamagedEntry) }
    }
}
