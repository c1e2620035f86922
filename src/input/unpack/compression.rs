//! The kinds of compression, and how a stream of each opens.

use std::io;

use memchr::memmem;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Compression {
    pub(super) const ALL: [Self; 4] = [Self::Gzip, Self::Bzip2, Self::Xz, Self::Zstd];

    /// The compression of a stream that starts with `head`.
    pub(super) fn of(head: &[u8]) -> Option<Self> {
        Some(match head {
            [0x1F, 0x8B, ..] | [0x1F] => Self::Gzip,
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Self::Bzip2,
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Self::Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::Zstd,
            _ => return None,
        })
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    /// The first bytes of every stream that holds data.
    pub(super) fn magic(self) -> &'static [u8] {
        match self {
            Self::Gzip => b"\x1F\x8B\x08",
            Self::Bzip2 => b"BZh",
            Self::Xz => b"\xFD7zXZ",
            Self::Zstd => b"\x28\xB5\x2F\xFD",
        }
    }

    /// Whether a stream starts anywhere in `bytes`. Three bytes of magic turn up by chance in any
    /// long binary, so the fields after them must fit too.
    pub(super) fn has_header_in(self, bytes: &[u8]) -> bool {
        memmem::find_iter(bytes, self.magic()).any(|start| {
            let fields = &bytes[start + self.magic().len()..];
            match self {
                // The flags, a time, the level and the operating system.
                Self::Gzip => matches!(fields, [0..32, _, _, _, _, 0 | 2 | 4, 0..=19 | 255, ..]),
                // The block size, and the mark of a block.
                Self::Bzip2 => matches!(fields, [b'1'..=b'9', b'1', b'A', b'Y', b'&', ..]),
                Self::Xz | Self::Zstd => true,
            }
        })
    }

    /// The size of a stream that holds nothing. No data can have been lost from fewer bytes.
    pub(super) fn empty_stream_bytes(self) -> usize {
        match self {
            Self::Gzip => 20,
            Self::Bzip2 => 14,
            Self::Xz => 32,
            Self::Zstd => 9,
        }
    }

    /// Explains a decoder's error, and leaves one from the operating system as it is.
    pub(super) fn damaged(self, error: io::Error) -> io::Error {
        if error.raw_os_error().is_some() {
            return error;
        }
        let cause = match error.kind() {
            io::ErrorKind::UnexpectedEof => "cut short".into(),
            _ => format!("corrupt ({error})"),
        };
        let advice = "copy or download it again";
        io::Error::new(error.kind(), format!("its {} stream is {cause}; {advice}", self.name()))
    }
}
