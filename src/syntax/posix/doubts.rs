//! Shapes that mean something else in the programs that people copy patterns from.

/// Each says how the shape was read, and how to write what the other program means by it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum PatternDoubt {
    #[error(
        "&& in brackets was read as the character &; for Java's intersection [a-z&&[^aeiou]], \
         write (?![aeiou])[a-z]"
    )]
    Intersection,
    #[error(
        "a [ inside brackets was read as a character, so the class ends at the first ]; for \
         Java's [a-d[m-p]], write [a-dm-p]"
    )]
    NestedBrackets,
    #[error("\\p{{{0}}} was read as the Unicode property; for Java's class of ASCII characters, write [[:{lower}:]]", lower = .0.to_lowercase())]
    JavaClass(String),
    #[error("\\(, \\) and \\| were read as characters; for grep's group \\(a\\|b\\), write (a|b)")]
    GrepGroup,
    #[error("\\{{ and \\}} were read as characters; for grep's repeat a\\{{2\\}}, write a{{2}}")]
    GrepRepeat,
    #[error(
        "\\< and \\> were read as the characters < and >; for grep's start and end of a word, \
         write \\b"
    )]
    GrepBoundary,
    #[error(
        "[{0} in brackets was read as two characters; for grep's [[{0}a{0}]], list the \
         characters, as in [aàá]"
    )]
    Collation(char),
    #[error(
        "[:{0}:] was read as any one of those characters; for the named class, write [[:{0}:]]"
    )]
    BareClassName(String),
    #[error(
        "the ] after [^ was read as a character; for JavaScript's [^], which is any character, \
         write [\\s\\S]"
    )]
    EmptyNegation,
    #[error(
        "(?u) changes nothing here, so \\w, \\d, \\s and \\b know only ASCII; for all scripts, \
         write [\\p{{L}}\\p{{N}}_], \\p{{Nd}} or \\p{{White_Space}}"
    )]
    UnicodeFlag,
    #[error(
        "braces with a space inside were read as a repeat, but Python and JavaScript read them as \
         characters; write a{{1,2}} for the repeat, or a\\{{1, 2}} for the characters"
    )]
    SpaceInRepeat,
    #[error(
        "the slashes were read as characters of the word; leave them out, or write /^…$/ for a \
         JavaScript literal"
    )]
    Slashes,
    #[error(
        "this JavaScript literal has an anchor at only one end, and was read as matching whole \
         words; for a search, write [\\s\\S]* at the other end"
    )]
    OneAnchor,
    #[error(
        "\\\\ in these quotes was read as one backslash; to keep every backslash as it is, write \
         posix(r\"…\")"
    )]
    CollapsedBackslash,
    #[error("this pattern matches no word at all")]
    MatchesNothing,
}

/// The names that Java gives to the POSIX classes.
const JAVA_CLASSES: [&str; 12] = [
    "Alnum", "Alpha", "Blank", "Cntrl", "Digit", "Graph", "Lower", "Print", "Punct", "Space",
    "Upper", "XDigit",
];

pub(super) fn is_java_class(name: &str) -> bool {
    JAVA_CLASSES.contains(&name)
}

pub(super) fn is_posix_class(name: &str) -> bool {
    JAVA_CLASSES.iter().any(|own| own.to_lowercase() == name)
}
