//! Reading the metadata of a recovery file or a shard, from whatever is left of it.

use std::path::Path;

use super::header::VERSION;
use super::record::{self, Record};
use super::{Checksums, Header, Layout, Medium};
use crate::{Error, Protector, Result, Task};

const PAGES_AT_ONCE: u64 = 1024;

pub(crate) struct Container {
    pub medium: Medium,
    pub header: Header,
    pub checksums: Checksums,
    /// Whether its length and all its records are right. The blocks are not looked at.
    pub is_in_order: bool,
}

fn layout(header: &Header) -> Layout {
    Layout::new(&header.geometry, header.role)
}

/// One from a later version is an error, since to take it for damage could get it overwritten.
fn find_header(medium: &Medium, path: &Path, protector: &Protector) -> Result<Option<Header>> {
    let mut later = None;
    let mut read = |record: Record| {
        later = later.or(Header::version(&record).filter(|&version| version > VERSION));
        Header::read(&record)
    };
    let mut best = Record::at(medium, 0).and_then(|(record, _)| read(record));
    if best.is_none() {
        // A shard holds its file's bytes as they are, and those may be the headers of others.
        let misfit = |header: &Header| layout(header).length.abs_diff(medium.length);
        let mut consider = |record| best = best.into_iter().chain(read(record)).min_by_key(misfit);
        Record::at(medium, medium.length.saturating_sub(record::SIZE as u64))
            .into_iter()
            .for_each(|(last, _)| consider(last));
        Record::scan(medium, &protector.meter(Task::Searching, medium.length), consider)?;
    }
    match later.filter(|_| best.is_none_or(|header| layout(&header).length != medium.length)) {
        Some(version) => Err(Error::refused(format!(
            "{} has version {version} of the format, and this release reads up to {VERSION}; install a later one",
            path.display()
        ))),
        None => Ok(best),
    }
}

impl Container {
    /// None if no header is left.
    pub(crate) fn read(medium: Medium, path: &Path, protector: &Protector) -> Result<Option<Self>> {
        let Some(header) = find_header(&medium, path, protector)? else { return Ok(None) };
        let (layout, own) = (layout(&header), header.record());
        let listed = header.role.listed(&header.geometry);
        let [first, count] = [listed.start, listed.len()].map(|stripes| stripes as u64 * header.geometry.rows());
        let mut checksums = Checksums { first, count, ..Checksums::default() };
        let keep = |checksums: &mut Checksums, record: Record| {
            let is_page = record.identity == own.identity && (1..=layout.pages).contains(&record.number.into());
            is_page.then(|| {
                let page = u64::from(record.number - 1);
                (page, **checksums.pages.entry(page).or_insert_with(|| record.payload.into()) == record.payload)
            })
        };
        let has_headers =
            layout.headers().iter().all(|&offset| Record::at(&medium, offset) == Some((own.clone(), true)));
        let (mut is_in_order, mut bytes) = (has_headers && medium.length == layout.length, Vec::new());
        let pages = layout.pages.min(medium.length / record::SIZE as u64);
        for (copy, first) in
            (0..2).flat_map(|copy| (0..pages).step_by(PAGES_AT_ONCE as usize).map(move |first| (copy, first)))
        {
            bytes.resize((pages - first).min(PAGES_AT_ONCE) as usize * record::SIZE, 0);
            medium.read(layout.page(first)[copy], &mut bytes);
            for (bytes, page) in bytes.chunks(record::SIZE).zip(first..) {
                let found = Record::decode(bytes).map(|(record, is_clean)| (keep(&mut checksums, record), is_clean));
                is_in_order &= found == Some((Some((page, true)), true));
            }
        }
        if (checksums.pages.len() as u64) < layout.pages {
            let meter = protector.meter(Task::Searching, medium.length);
            Record::scan(&medium, &meter, |record| _ = keep(&mut checksums, record))?;
        }
        Ok(Some(Self { medium, header, checksums, is_in_order }))
    }
}
