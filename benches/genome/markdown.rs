//! Prints tables, a row at a time.

pub fn header(titles: &[&str]) {
    println!("\n| {} |\n|{}", titles.join(" | "), "---|".repeat(titles.len()));
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", Vec::from_iter(cells).join(" | "));
}

/// With commas between the thousands.
pub fn count(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

/// With no more digits than a timing can bear.
pub fn figure(number: f64) -> String {
    match number {
        ..0.1 => format!("{number:.3}"),
        ..2.0 => format!("{number:.2}"),
        ..20.0 => format!("{number:.1}"),
        _ => count(number.round() as usize),
    }
}
