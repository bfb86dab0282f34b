// Set a breakpoint in a loop with F9, press F5, and watch `runs` fill.

fn runs_of(text: &str) -> Vec<(char, usize)> {
    let mut runs: Vec<(char, usize)> = Vec::new();
    for letter in text.chars() {
        match runs.last_mut() {
            Some((last, length)) if *last == letter => *length += 1,
            _ => runs.push((letter, 1)),
        }
    }
    runs
}

fn main() {
    let text = String::from("aaabccdddd");
    let mut packed = String::new();
    let mut total = 0;
    for (letter, length) in runs_of(&text) {
        total += length;
        packed += &format!("{length}{letter}");
    }
    println!("{total} letters packed as {packed}");
}
