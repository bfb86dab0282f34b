"""Set a breakpoint in the loop with F9, press F5, and watch `counts` fill."""

TEXT = "one step and then one more step and then the last step"


def count_words(text: str) -> dict[str, int]:
    counts: dict[str, int] = {}
    for word in text.split():
        counts[word] = counts.get(word, 0) + 1
    return counts


def main() -> None:
    counts = count_words(TEXT)
    ranked = sorted(counts.items(), key=lambda pair: -pair[1])
    for word, count in ranked[:3]:
        print(f"{word:<8}{count}")


if __name__ == "__main__":
    main()
