"""A certificate's term, which a file may give in two columns and in the certificate's name."""

from collections.abc import Iterable, Iterator

from exchange.importing.entries import Entry, Source


def with_kind_and_term(entries: Iterable[Entry], source: Source) -> Iterator[Entry]:
    """Give each entry a `kind`, and at most one `term`."""
    named = "kind" in source.table.mapping.values()
    if not named and "kind" not in source.headings:
        source.report.notes.append("No column names the certificates, so each is read as IAPP.")
    for entry in entries:
        row = entry.values
        if named and "kind" not in row:
            source.refuse(entry, "Say which certificate it is, such as IAPP or IEE.", "kind")
            continue
        row["kind"], in_name = row.get("kind", ("IAPP", ""))
        terms = [term for term in (row.get("term"), in_name, row.get("short_term")) if term]
        if "full" in terms and len(set(terms)) > 1:
            cause = "The row calls the certificate both full-term and short-term. Keep one."
            source.refuse(entry, cause, "term" if "term" in row else "short_term")
            continue
        row.pop("short_term", None)
        if terms:
            row["term"] = terms[0]
        yield entry
