from rootward.logs import count_patterns, read_entries
from rootward.model import LogPattern


def count(*lines, **options):
    return count_patterns(read_entries(enumerate(lines)), **options)


def samples(*lines):
    return sorted(pattern.sample for pattern in count(*lines))


def test_lines_are_counted_in_bins():
    lines = [f"INFO Cart.java:{number} Order {number} was placed" for number in range(12)]
    sample = "Cart.java:<…> Order <…> was placed"
    assert count(*lines) == (LogPattern("routine", ((0, 10), (10, 2)), sample),)


def test_data_of_any_length_does_not_split_a_pattern():
    lines = ("INFO Looking up stations: [york]", "INFO Looking up stations: [leeds, hull]")
    assert samples(*lines) == ["Looking up stations: [<…>]"]


def test_a_word_that_varies_is_masked():
    names = ("audit", "backup", "export", "import", "mail", "report")
    assert samples(*(f"INFO Started the {name} job" for name in names)) == ["Started the <…> job"]


def test_other_statements_and_other_reasons_stay_apart():
    lines = [
        "The payment step has begun",
        "The payment step has ended",
        "The request has failed: division by zero",
        "The request has failed: no such column",
    ]
    assert samples(*lines) == lines


def test_without_quoting_no_text_is_kept():
    assert count("ERROR No price", quote=False) == (LogPattern("error", ((0, 1),), ""),)


def test_patterns_and_samples_are_bounded_and_errors_are_kept():
    words = [a + b for a in "abcdefghijklmnopqrst" for b in "abcdefghijklmnopqrst"]
    routine = [f"INFO {word} {word} {word}" for word in words] * 2
    patterns = count(*routine, "ERROR " + "long " * 200)
    assert (len(patterns), patterns[0].kind) == (200, "error")
    assert len(patterns[0].sample) <= 300


def test_pythons_default_format_and_a_private_module_keep_the_exceptions_words():
    lines = [
        "ERROR:waitress:Exception while serving /items",
        "Traceback (most recent call last):",
        '  File "app.py", line 3, in load',
        "pydantic_core._pydantic_core.ValidationError: 1 validation error for Settings",
    ]
    [pattern] = count_patterns(read_entries((0.0, line) for line in lines))
    assert pattern.sample.startswith("Exception while serving /items")
    assert "ValidationError: <…> validation error for Settings" in pattern.sample
