//! Whether the terminal can be expected to show more than ASCII.

/// The first of the variables that is set names the locale. With none set, as in most containers,
/// nothing is known, and UTF-8 is the likelier.
pub(super) fn is_utf8(variable: impl Fn(&str) -> Option<String>) -> bool {
    let mut values = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(variable);
    values
        .find(|value| !value.is_empty())
        .is_none_or(|locale| locale.to_ascii_lowercase().replace('-', "").contains("utf8"))
}

#[cfg(test)]
mod tests {
    use super::is_utf8;

    #[test]
    fn the_first_variable_that_is_set_decides() {
        for (settings, expected) in [
            ("", true),
            ("LANG=en_GB.UTF-8", true),
            ("LANG=C", false),
            ("LANG=de_DE.ISO-8859-1", false),
            ("LC_ALL=POSIX LANG=C.utf8", false),
            ("LC_ALL= LC_CTYPE=UTF-8 LANG=C", true),
        ] {
            let variable = |name: &str| {
                let mut pairs = settings.split(' ').filter_map(|pair| pair.split_once('='));
                pairs.find(|pair| pair.0 == name).map(|pair| pair.1.to_owned())
            };
            assert_eq!(is_utf8(variable), expected, "{settings}");
        }
    }
}
