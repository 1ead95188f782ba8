"""Headers of two rows, in which a title stands over a group of columns."""

from collections import Counter
from dataclasses import replace

from trpcore.formats.parsing.table import Row, Table

_ROWS_TRIED = 12


def with_one_header_row(table: Table) -> Table:
    """Return the table with a two-row header joined into one row.

    Such a header is detected by its shape, since CSV does not record merged cells.
    """
    rows = table.rows
    for i in range(min(_ROWS_TRIED, len(rows) - 2)):
        if titles := _joined(table, *rows[i : i + 3]):
            return replace(table, rows=(*rows[:i], Row(rows[i + 1].number, titles), *rows[i + 2 :]))
    return table


def _joined(table: Table, upper: Row, lower: Row, entry: Row) -> tuple[str, ...] | None:
    """Return a title for each column, or None if `upper` and `lower` are not a two-row header.

    `entry` is the row below them, which would be the first row of data.
    """
    columns = range(max(upper.width, lower.width))
    groups = [upper.cell(i) for i in columns]
    subtitles = [lower.cell(i) if lower.cell(i) != upper.cell(i) else "" for i in columns]
    # The columns whose group title is further left, as a merged cell leaves them.
    spanned = [i for i in columns[1:] if not groups[i] and subtitles[i] and subtitles[i - 1]]
    if (
        not spanned
        or len(set(groups) - {""}) < 2
        or lower.number != upper.number + 1
        or any(map(table.is_number, groups + subtitles))
        or not all(group or part for group, part in zip(groups, subtitles, strict=True))
    ):
        return None
    # A one-row header with a blank title, above a data row of text, has the same shape. So require
    # that the lower titles repeat between groups, or that one of them stands above a number.
    uses = Counter(filter(None, subtitles))
    repeats = any(uses[subtitles[i]] > 1 and uses[subtitles[i - 1]] > 1 for i in spanned)
    if not (repeats or any(table.is_number(entry.cell(i)) for i in columns if subtitles[i])):
        return None
    titles = []
    for i in columns:
        groups[i] = groups[i] or groups[max(0, i - 1)]
        in_group = i in spanned or i + 1 in spanned
        is_word = len(subtitles[i]) > 2 or subtitles[i].casefold() == "to"
        needs_no_group = in_group and uses[subtitles[i]] == 1 and is_word
        titles.append(subtitles[i] if needs_no_group else f"{groups[i]} {subtitles[i]}".strip())
    return tuple(titles)
