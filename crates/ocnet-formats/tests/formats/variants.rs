//! Files as people save and type them.

use ocnet_formats::{Format, ReadOptions, read};

use crate::{content, read_as};

/// The keywords of each sample are between `«` and `»`.
const SAMPLES: [(Format, &str); 9] = [
    (
        Format::Ocn,
        "«alphabet»: café b\n«initial»: p\n«accepting»: p q\n«counter»: 2\np -> q : café -1\nq -> p : b, café +1\n",
    ),
    (
        Format::Json,
        "{\"«initial»\": [\"p\"], \"«accepting»\": [\"p\"],\n\"«transitions»\": [[\"p\", \"café\", -1, \"p\"], [\"p\", \"café\", 1, \"q\"]]}\n",
    ),
    (Format::Mata, "«@NFA-explicit»\n«%Alphabet-enum» café b\n«%Initial» p\n«%Final» !p\np café q\nq\\\ncafé p\n"),
    (Format::Mata, "«@NFA-bits»\n«%Initial» p\n«%Final» «\\true»\np (café & !b) q\nq café | b p\np (café & !b) p\n"),
    (Format::Ba, "[p 1]\ncafé,[p 1]->q\ncafé, q -> [p 1]\nq\n"),
    (
        Format::Timbuk,
        "«Ops» café:1 x:0\n«Automaton» A\n«States» p q\n«Final States» q\n«Transitions»\nx -> p\ncafé(p) -> q\n",
    ),
    (
        Format::Jflap,
        "<?xml version=\"1.0\"?>\n<«structure»><«type»>«fa»</«type»>\n<«state» «id»=\"0\" «name»=\"café\"><«initial» /></«state»>\n\
         <«transition»><«from»>0</«from»><«to»>0</«to»><«read»>é</«read»></«transition»>\n</«structure»>\n",
    ),
    (
        Format::Dot,
        "«digraph» {\n«node» [«shape»=«point»] x\n«node» [«shape»=«doublecircle»]\nx -> café\ncafé -> q [«label»=\"café, b -1\"]\n}\n",
    ),
    (Format::Fst, "0 1 café café -1\n1 0 «<eps>» «<eps>»\n1 1 café café 2\n0 «Infinity»\n1\n"),
];

fn in_case(sample: &str, change: fn(&str) -> String) -> String {
    sample
        .split(['«', '»'])
        .enumerate()
        .map(|(i, part)| if i % 2 == 1 { change(part) } else { part.to_owned() })
        .collect()
}

fn variants(sample: &str) -> Vec<(&'static str, Vec<u8>)> {
    let text = in_case(sample, str::to_owned);
    let marked = format!("\u{feff}{text}");
    let replaced = |from, to| text.replace(from, to).into_bytes();
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("unmarked UTF-16", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("Windows-1252", text.chars().map(|c| if c == ' ' { 0xa0 } else { c as u8 }).collect()),
        ("CRLF", replaced("\n", "\r\n")),
        ("CR", replaced("\n", "\r")),
        ("tabs", replaced(" ", "\t")),
        ("non-breaking spaces", replaced(" ", "\u{a0}")),
        ("blank lines", format!("\n \n{}", text.replace('\n', "\n\n\t\n")).into()),
        ("padding", replaced("\n", " \n  ")),
        ("no final newline", text.trim_end().into()),
        ("minus signs", replaced("-1", "−1")),
        ("arrows", replaced("->", "→")),
        ("decomposed once", text.replacen('é', "e\u{301}", 1).into()),
        ("decomposed", replaced("é", "e\u{301}")),
        ("upper case", in_case(sample, str::to_uppercase).into()),
        ("lower case", in_case(sample, str::to_lowercase).into()),
    ]
}

#[test]
fn every_variant_gives_the_same_net_in_every_format() {
    for (format, sample) in SAMPLES {
        let clean = content(&read_as(in_case(sample, str::to_owned), format).unwrap().net);
        for (name, bytes) in variants(sample) {
            let loaded =
                read(&bytes, None, &ReadOptions::default()).unwrap_or_else(|error| panic!("{format}, {name}: {error}"));
            assert_eq!((loaded.format, content(&loaded.net)), (format, clean.clone()), "{name}");
        }
    }
}

#[test]
fn an_ambiguous_or_binary_file_names_its_cause() {
    for (bytes, cause) in [
        (&b"initial: caf\xc3\xa9\naccepting: caf\xe9"[..], "mixes UTF-8"),
        (b"\xff\xfei\0n\0i", "UTF-16"),
        (b"\x1f\x8b\x08", "compressed"),
        (b"initial: \0", "NUL"),
    ] {
        let error = read_as(bytes, Format::Ocn).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn json_may_have_comments_trailing_commas_and_whole_floats() {
    let clean = r##"{"initial": ["#,]"], "accepting": [], "counter": 1500, "transitions": [["#,]", "//", -2, "q"]]}"##;
    let typed = "```json\n// a net\n{\"version\": 1.0, \"initial\": [\"#,]\", ], \"accepting\": [], \"counter\": 1.5e3,\n\
                 \"transitions\": [[\"#,]\", \"//\", -20e-1, \"q\"], # the last\n],}\n```";
    for text in [typed, &clean.replace("1500", "1500.0"), &clean.replace("1500", "\"1500\"")] {
        assert_eq!(read_as(text, Format::Json).unwrap().net, read_as(clean, Format::Json).unwrap().net);
    }
    for inexact in ["1500.5", "1e-1", "1e101", "-1.0"] {
        assert!(read_as(clean.replace("1500", inexact), Format::Json).is_err(), "{inexact}");
    }
}
