//! FAT volumes for the tests that must run without mkfs.fat: making an empty one, and reading its first folder.

use std::collections::BTreeMap;

const SECTOR: usize = 512;
const ENTRY: usize = 32;

pub struct Shape {
    pub is_fat32: bool,
    pub cluster_sectors: usize,
    /// Where its partition starts, or 0 if the card has no table of partitions.
    pub start: usize,
}

impl Shape {
    fn clusters(&self) -> usize {
        if self.is_fat32 { 900 } else { 4100 }
    }

    fn width(&self) -> usize {
        if self.is_fat32 { 4 } else { 2 }
    }

    /// In sectors: one table, and the offsets of the tables, the first folder and the clusters.
    fn layout(&self) -> [usize; 4] {
        let table = ((self.clusters() + 2) * self.width()).div_ceil(SECTOR);
        let root = self.start + 2 + 2 * table;
        [table, self.start + 2, root, root + if self.is_fat32 { 0 } else { 4 }]
    }

    /// All but `free` of its clusters are marked as bad.
    pub fn format(&self, free: usize) -> Vec<u8> {
        let [table, tables, _, data] = self.layout();
        let end = data + self.clusters() * self.cluster_sectors;
        let mut card = vec![0; end * SECTOR];
        let mut put = |at: usize, size: usize, value: usize| {
            card[at..at + size].copy_from_slice(&value.to_le_bytes()[..size])
        };
        put(446 + 16 + 8, 4, self.start);
        put(510, 2, 0xAA55);
        let own: &[_] = if self.is_fat32 {
            &[(36, 4, table), (44, 4, 2), (48, 2, 1)]
        } else {
            &[(22, 2, table), (17, 2, 64)]
        };
        let all = [
            (11, 2, SECTOR),
            (13, 1, self.cluster_sectors),
            (14, 2, 2),
            (16, 1, 2),
            (32, 4, end - self.start),
            (510, 2, 0xAA55),
        ];
        all.iter().chain(own).for_each(|&(at, size, value)| put(self.start * SECTOR + at, size, value));
        for cluster in (0..self.clusters() + 2).filter(|&cluster| cluster < 3 || cluster >= 3 + free) {
            let mark = if cluster < 3 { 0x0FFF_FFFF } else { 0x0FFF_FFF7 };
            (0..2).for_each(|copy| {
                put((tables + copy * table) * SECTOR + cluster * self.width(), self.width(), mark)
            });
        }
        card
    }

    /// Each file of the first folder, by its eleven letters. No cluster of one may be free, or belong to another.
    pub fn files(&self, card: &[u8]) -> BTreeMap<String, Vec<u8>> {
        let [_, tables, root, data] = self.layout();
        let number =
            |bytes: &[u8]| bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte));
        let (size, mut seen) = (self.cluster_sectors * SECTOR, Vec::new());
        let mut chain = |mut cluster: usize| {
            let mut bytes = Vec::new();
            while (2..self.clusters() + 2).contains(&cluster) {
                assert!(!seen.contains(&cluster), "cluster {cluster} is used twice");
                seen.push(cluster);
                bytes.extend(&card[data * SECTOR + (cluster - 2) * size..][..size]);
                cluster = number(&card[tables * SECTOR + cluster * self.width()..][..self.width()]);
                assert_ne!(cluster, 0, "a chain has a cluster that is free");
            }
            bytes
        };
        let folder: Vec<u8> =
            if self.is_fat32 { chain(2) } else { card[root * SECTOR..data * SECTOR].into() };
        let entries = folder.chunks(ENTRY).take_while(|entry| entry[0] != 0).filter(|entry| entry[0] != 0xE5);
        let file = |entry: &[u8]| {
            let bytes = chain(number(&entry[20..22]) << 16 | number(&entry[26..28]));
            (String::from_utf8_lossy(&entry[..11]).into(), bytes[..number(&entry[28..])].to_vec())
        };
        entries.map(file).collect()
    }
}
