"""A certificate's term, which a file may give in two columns and in the certificate's name."""

from collections.abc import Iterable, Iterator

from exchange.importing.entries import Entry, Source
from exchange.importing.record_fields import SHORT_TERM_IAPP


def with_kind_and_term(entries: Iterable[Entry], source: Source) -> Iterator[Entry]:
    """Give each entry a `kind`, and at most one `term`."""
    for entry in entries:
        row = entry.values
        if "kind" not in row and "kind" in source.headings:
            source.refuse(entry, "Say which certificate it is, such as IAPP or IEE.", "kind")
            continue
        terms = [row[name] for name in ("term", "short_term") if name in row]
        if row.setdefault("kind", "IAPP") == SHORT_TERM_IAPP:
            row["kind"] = "IAPP"
            terms.append("short_term")
        if "full" in terms and len(set(terms)) > 1:
            cause = "The row calls the certificate both full-term and short-term. Keep one."
            source.refuse(entry, cause, "term" if "term" in row else "short_term")
            continue
        row.pop("short_term", None)
        if terms:
            row["term"] = terms[0]
        yield entry
