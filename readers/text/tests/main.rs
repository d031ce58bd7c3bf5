//! The shared layer, against the standard library and brute force.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::path::Path;
use weakest_text::*;

#[test]
fn each_encoding_and_line_end_gives_the_same_lines() {
    let plain = "größe 1\n\nµ 2\n";
    let marked = format!("\u{FEFF}{plain}");
    let mut forms: Vec<Vec<u8>> = vec![b"gr\xF6\xDFe 1\n\n\xC2\xB5 2".into(), format!("{marked}\x1A").into()];
    forms.extend(["\r\n", "\r", "\r\r\n"].map(|end| plain.replace('\n', end).into()));
    for text in [plain, &marked] {
        forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    for form in forms {
        let text = Text::from(Bytes::from(form.clone()));
        assert_eq!(text.to_str().lines().collect::<Vec<_>>(), ["größe 1", "", "µ 2"], "{form:?}");
        assert_eq!(text.place(text.len() - 1), "line 3");
    }
}

#[test]
fn a_mapped_file_stays_readable_after_release() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let written = "0123456789\n".repeat(200_000);
    std::fs::write(&file, &written).unwrap();
    let text = Text::open(&file).unwrap();
    text.release(&text[5..]);
    text.release(written.as_bytes());
    let chunks = chunks(&text, 100_000);
    assert!(chunks.concat() == written.as_bytes());
    assert!(chunks.len() == 22 && chunks.iter().all(|chunk| chunk.ends_with(b"\n")));
}

#[test]
fn a_missing_file_and_a_folder_are_named() {
    assert!(Text::open("nowhere.txt").unwrap_err().to_string().starts_with("nowhere.txt: there is no such file"));
    assert!(Text::open(".").unwrap_err().message.contains("folder"));
}

#[test]
fn numbers_read_as_c_and_fortran_write_them() {
    for (text, value) in [(" 1.5D+3 ", 1500.0), ("-.5d-1", -0.05), ("1.0-100", 1e-100), ("+2.", 2.0), ("1E5", 1e5)] {
        assert_eq!(float(text.as_bytes()), Some(value), "{text}");
    }
    for text in ["", "1-2", "1.0-10", "1.5E3D2", "1,5", "1 2", "1.0D"] {
        assert_eq!(float(text.as_bytes()), None, "{text}");
    }
    assert_eq!((integer(b" -12 "), integer(b"+7")), (Some(-12), Some(7_u8)));
    for text in ["-1", "4294967296", "99999999999999999999", "1.0", "-", ""] {
        assert_eq!(integer::<u32>(text.as_bytes()), None, "{text}");
    }
}

#[test]
fn words_are_counted_and_skipped_as_splitting_would() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for length in [0, 1, 2, 129, 60_000] {
        let text: Vec<_> = (0..length).map(|_| b"12\x0B \n\t\r\x0C"[random.random_range(0..8)]).collect();
        let ends: Vec<_> = words(&text).map(|word| word.as_ptr_range().end.addr() - text.as_ptr().addr()).collect();
        assert_eq!((count_words(&text), skip_words(&text, ends.len() + 1)), (ends.len(), None));
        for (index, &end) in ends.iter().enumerate().rev().step_by(997) {
            assert_eq!(skip_words(&text, index + 1), Some(end));
        }
    }
}

#[test]
fn the_index_finds_what_a_full_search_does() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let mut point = || [(); 3].map(|()| f64::from(random.random_range(0..12)));
    let points: Vec<_> = (0..2000).map(|_| point()).collect();
    let index = PointIndex::new(&points);
    for centre in (0..100).map(|_| point()) {
        let squared = |k: usize| (0..3).map(|axis| (points[k][axis] - centre[axis]).powi(2)).sum::<f64>() as u32;
        let expected: Vec<_> = (0..points.len()).filter(|&k| squared(k) <= 1).collect();
        let mut found = Vec::new();
        index.within(centre, 1.0, |k| found.push(k));
        found.sort_unstable();
        assert_eq!(found, expected);
    }
}

#[test]
fn written_paths_are_relative_to_their_file() {
    let deck = Path::new("job/main.inp");
    assert_eq!(resolve(deck, r"mesh\größe 1.inp"), Path::new("job/mesh/größe 1.inp"));
    assert_eq!(beside(deck, r"C:\old\mesh.inp"), Path::new("job/mesh.inp"));
}

#[test]
fn work_runs_on_the_threads_asked_for() {
    assert_eq!([0, 3].map(|threads| with_threads(threads, rayon::current_num_threads)), [1, 3]);
}

#[test]
fn the_quick_ways_to_numbers_agree_with_the_standard_library() {
    let (mut random, mut quick) = (rand_chacha::ChaCha8Rng::seed_from_u64(5), 0);
    for _ in 0..100_000 {
        let decimals: String = (0..random.random_range(2..18)).map(|_| random.random_range('0'..='9')).collect();
        let (sign, first) = (if random.random() { ' ' } else { '-' }, random.random_range(0..10));
        let mut field = format!("{sign}{first}.{decimals}E{:+03}", random.random_range(-25..40)).into_bytes();
        let mut label = format!("{}, 12345678", random.random::<u32>() >> random.random_range(0..32)).into_bytes();
        for text in [&mut field, &mut label] {
            if random.random_bool(0.3) {
                let at = random.random_range(1..text.len());
                text[at] = random.random();
            }
        }
        if let Some(found) = weakest_text::scientific(&field) {
            let expected: f64 = str::from_utf8(&field).unwrap().trim().replace('D', "E").parse().unwrap();
            assert_eq!(found.to_bits(), expected.to_bits(), "{}", field.escape_ascii());
            quick += 1;
        }
        let digits = label.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let expected = str::from_utf8(&label[..digits]).unwrap().parse().unwrap();
        assert_eq!(weakest_text::integer_prefix(&label), Some((expected, digits)));
    }
    assert!(quick > 30_000, "{quick}");
}
