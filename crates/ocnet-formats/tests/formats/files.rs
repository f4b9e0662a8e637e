use std::fs;
use std::path::PathBuf;

use ocnet_formats::{Format, ReadOptions, load, parse, save};

fn folder(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

#[test]
fn saving_goes_by_the_extension_and_leaves_nothing_else() {
    let (folder, net) = (folder("saving"), parse("initial: q\naccepting: q\nq -> q : a -1").unwrap());
    save(&net, folder.join("net.GV"), None).unwrap();
    let loaded = load(folder.join("net.GV"), &ReadOptions::default()).unwrap();
    assert_eq!((loaded.format, &loaded.net), (Format::Dot, &net));
    assert!(save(&net, folder.join("net.ba"), None).is_err());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    let missing = load(folder.join("absent"), &ReadOptions::default()).unwrap_err();
    assert_eq!(missing.io_kind(), Some(std::io::ErrorKind::NotFound));
}

#[cfg(unix)]
#[test]
fn saving_through_a_link_keeps_the_link_and_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = folder("linked");
    let (file, link) = (folder.join("net.ocn"), folder.join("link.ocn"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    symlink(&file, &link).unwrap();
    save(&parse("initial: q\naccepting:").unwrap(), &link, None).unwrap();
    assert!(link.is_symlink() && fs::read_to_string(&file).unwrap().contains("initial: q"));
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o600);
}
