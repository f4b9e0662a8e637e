#![no_main]

use ocnet::batch::{Job, Lines, Tally, resume, sweep};

// Besides the lines: the results, cut anywhere, must be resumed from their last whole line.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut job = Job::default();
    job.options = ocnet_fuzz::quick();
    let (lines, mut results) = (|| Lines::new(bytes).unwrap(), Vec::new());
    let tally = sweep(&job, lines(), &mut results, Tally::default(), &mut |_| {}).unwrap();
    let text = std::str::from_utf8(&results).unwrap();
    assert_eq!(text.lines().count() as u64, tally.lines());
    assert!(bytes.windows(5).any(|window| window == b"fault") || !text.contains("internal fault"), "{text}");
    let cut = &results[..results.len() * (bytes.len() % 8) / 7];
    let kept = resume(&job, &mut lines(), cut, &mut Tally::default()).unwrap();
    assert_eq!(kept as usize, cut.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1));
    let _ = resume(&job, &mut lines(), bytes, &mut Tally::default());
});
