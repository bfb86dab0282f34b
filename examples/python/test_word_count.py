"""Choose "Current File with pytest" beside the Start button to debug these."""

from word_count import count_words


def test_counts_repeats() -> None:
    counts = count_words("step by step")
    assert counts == {"step": 2, "by": 1}


def test_counts_nothing() -> None:
    assert count_words("") == {}
