use std::fs;
use std::path::Path;

use charfront_tables::*;

fn write(path: &Path) {
    let lists: Vec<&[f32]> = vec![&[0.5, 0.25], &[]];
    let frame =
        Frame::default().with("n", vec![3usize, 4]).with("x", vec![1.5, f64::NAN]).with("p", lists);
    let mut writer = Writer::new(path, &Provenance::default());
    writer.write(&frame).unwrap();
    writer.finish(&["note"]).unwrap();
}

#[test]
fn a_table_comes_back_as_written() {
    let folder = tempfile::tempdir().unwrap();
    write(&folder.path().join("a"));
    let table = Table::open(&folder.path().join("a"), &Digests::default()).unwrap();
    let rows = table.all(&table.columns()).unwrap();
    assert_eq!(rows.indices("n").unwrap(), [3, 4]);
    assert_eq!(rows.texts("x").unwrap(), ["1.5", ""]);
    assert_eq!(
        [rows.lists("p").unwrap().get(0), rows.lists("p").unwrap().get(1)],
        [&[0.5, 0.25][..], &[]]
    );
    assert_eq!(table.notes::<Vec<String>>().unwrap(), ["note"]);
}

#[test]
fn no_flipped_bit_and_no_cut_changes_a_number_unnoticed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    write(&path);
    let whole = fs::read(&path).unwrap();
    for at in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[at] ^= 4;
        for bytes in [&flipped[..], &whole[..at]] {
            fs::write(&path, bytes).unwrap();
            // Only a flip in the writer's name passes, as somebody else's table.
            if let Ok(table) = Table::open(&path, &Digests::default()) {
                assert!(table.provenance().is_none());
                assert_eq!(table.all(&["x"]).unwrap().texts("x").unwrap(), ["1.5", ""]);
            }
        }
    }
}

#[test]
fn the_cache_drops_what_was_used_longest_ago() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::new(folder.path(), Cache::new(&folder.path().join("cache"), 25_000));
    let produce = |name: &str| {
        std::thread::sleep(std::time::Duration::from_millis(15));
        let compute = |into: &Path| {
            fs::write(into.join("out"), name.repeat(10_000)).map_err(TableError::writing(into))
        };
        let status = store.produce("job", &digest_of(name.as_bytes()), compute).unwrap();
        assert!(fs::read_to_string(folder.path().join("out")).unwrap().starts_with(name));
        status == Status::Computed
    };
    assert_eq!(["a", "b", "a", "c", "a", "b"].map(produce), [true, true, false, true, false, true]);
}

#[test]
fn every_kind_of_column_comes_back_with_its_gaps() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    let long = [0.25f32; 300];
    let lists: Vec<&[f32]> = vec![&[], &[1.0], &long, &[], &[2.0, 3.0]];
    let texts = ["", "é", "two words", "", ""].map(String::from);
    let frame = Frame::default()
        .with("single", vec![f32::NAN, 1.5, 2.5, f32::NAN, -3.0])
        .with("double", vec![0.1, f64::NAN, f64::NAN, 1e300, f64::NAN])
        .with("text", texts.to_vec())
        .with("list", lists.clone())
        .with("index", vec![7usize, 7, 9, 9, 9])
        .with("number", vec![0.5; 5])
        .with("missing", Column::missing(5));
    let mut writer = Writer::new(&path, &Provenance::default());
    writer.write(&frame).unwrap();
    assert!(writer.write(&frame.with("another", Column::missing(5))).is_err());
    writer.finish(&()).unwrap();
    let table = Table::open(&path, &Digests::default()).unwrap();
    let rows = table.all(&table.columns()).unwrap();
    assert_eq!(rows.texts("single").unwrap(), ["", "1.5", "2.5", "", "-3.0"]);
    assert_eq!(rows.texts("double").unwrap(), ["0.1", "", "", "1e300", ""]);
    assert_eq!(rows.texts("text").unwrap(), texts);
    let found = rows.lists("list").unwrap();
    assert_eq!((0..5).map(|row| found.get(row)).collect::<Vec<_>>(), lists);
    assert_eq!(rows.indices("index").unwrap(), [7, 7, 9, 9, 9]);
    assert_eq!(rows.numbers("number").unwrap(), [0.5; 5]);
    assert_eq!(rows.texts("missing").unwrap(), [""; 5]);
}

#[test]
fn runs_come_back_as_the_rows_that_they_stand_for() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    // Chunks that are too small to compress, and larger ones.
    for (runs, length) in [(1, 40), (50, 3), (255, 33), (256, 64), (700, 47), (2, 20_000)] {
        let scenarios: Vec<usize> = (0..runs * length).map(|row| row / length).collect();
        let weights: Vec<f64> = scenarios.iter().map(|&n| [0.0, -0.0, 0.1][n % 3]).collect();
        let oxygen: Vec<f32> = scenarios.iter().map(|&n| n as f32 / 7.0).collect();
        let frame = Frame::default()
            .with("scenario", scenarios.clone())
            .with("weight", weights.clone())
            .with("oxygen", oxygen.clone())
            .with("missing", vec![f32::NAN; scenarios.len()]);
        let mut writer = Writer::new(&path, &Provenance::default());
        writer.write_all(&[frame.clone(), frame]).unwrap();
        writer.finish(&()).unwrap();
        let table = Table::open(&path, &Digests::default()).unwrap();
        let rows = table.group(1, &table.columns()).unwrap();
        let bits = |values: &[f64]| values.iter().map(|value| value.to_bits()).collect::<Vec<_>>();
        assert_eq!(rows.indices("scenario").unwrap(), scenarios);
        assert_eq!(bits(&rows.numbers("weight").unwrap()), bits(&weights));
        assert_eq!(rows.singles("oxygen").unwrap(), oxygen);
        assert_eq!(rows.texts("missing").unwrap(), vec![""; scenarios.len()]);
    }
}

#[test]
fn columns_have_statistics() {
    use parquet::file::reader::{FileReader, SerializedFileReader};
    use parquet::file::statistics::Statistics;

    let folder = tempfile::tempdir().unwrap();
    write(&folder.path().join("a"));
    let reader = SerializedFileReader::try_from(folder.path().join("a").as_path()).unwrap();
    let statistics = |column| reader.metadata().row_group(0).column(column).statistics().unwrap();
    let Statistics::Int32(numbers) = statistics(0) else { panic!("`n` holds whole numbers") };
    assert_eq!((numbers.min_opt(), numbers.max_opt()), (Some(&3), Some(&4)));
    assert_eq!(statistics(1).null_count_opt(), Some(1));
}

/// Stores with folders of their own share no lock, like the nodes of some clusters.
#[test]
fn processes_without_a_common_lock_share_a_cache() {
    let folder = tempfile::tempdir().unwrap();
    let work = |node: usize| {
        let out = folder.path().join(node.to_string());
        let store = Store::new(&out, Cache::new(&folder.path().join("cache"), 5000));
        for round in 0..100 {
            let text = (round % 7).to_string().repeat(1000);
            let compute =
                |into: &Path| fs::write(into.join("out"), &text).map_err(TableError::writing(into));
            store.produce("job", &digest_of(text.as_bytes()), compute).unwrap();
            assert_eq!(fs::read_to_string(out.join("out")).unwrap(), text);
        }
    };
    std::thread::scope(|scope| (0..4).for_each(|node| drop(scope.spawn(move || work(node)))));
    assert_eq!(fs::read_dir(folder.path().join("cache/work")).unwrap().count(), 0);
}
