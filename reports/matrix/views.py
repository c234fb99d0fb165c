"""The matrix's page, and the same on paper."""

from html import escape

from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from django.utils.safestring import SafeString
from django.views.decorators.http import require_safe

from regulations.certificates.table import TYPES
from regulations.dates import spell
from reports.lists.due import CLOSING_SOON
from reports.lists.views import PAGE, download, list_context
from reports.matrix.listing import REST, Matrix, Row
from ui.pages import for_roles, render_page, user_of
from ui.paging import Page

# The ships of one page that is laid out for printing.
PRINTED = 500
# The columns that fit across a sheet of A4.
ACROSS = 12


@for_roles()
@require_safe
def show(request: HttpRequest) -> HttpResponseBase:
    matrix = Matrix(request.GET, user=user_of(request), today=timezone.localdate())
    if file_format := request.GET.get("format"):
        return download(matrix, file_format)
    printing = request.GET.get("print") == "yes"
    # Nothing is counted, so that the time does not depend on the size of the fleet.
    ids = matrix.in_order().values_list("pk", flat=True)
    page = Page.of(ids, request, PRINTED if printing else PAGE)
    rows = matrix.table(matrix.records(page.records))
    kinds = [kind for kind in matrix.kinds if kind or any(row.cells[REST] for row in rows)]
    across = ACROSS if printing else len(kinds) or 1
    parts = [kinds[start : start + across] for start in range(0, len(kinds) or 1, across)]
    context = {
        **list_context(request, matrix),
        "page": page,
        "rows": rows,
        "printing": printing,
        "closing_days": CLOSING_SOON.days,
        "tables": [
            (
                [matrix.title_of(kind) for kind in part],
                [(row, _drawn(row, part)) for row in rows],
            )
            for part in parts
        ],
    }
    return render_page(request, "reports/matrix/page.html", context)


def _drawn(row: Row, kinds: list[str]) -> SafeString:
    """Draw a row's cells. A page has a thousand, and a template would take most of its time."""
    ship, drawn = row.ship.get_absolute_url(), []
    for kind in kinds:
        if (cell := row.cells[kind]) is None:
            drawn.append("<td></td>")
            continue
        words, tone = cell.state
        place = f"certificate-{cell.certificate_id}" if cell.certificate_id else "certificates"
        one_of_several = kind == REST or TYPES[kind].several
        which = f"<small>{escape(cell.title)}</small>" if one_of_several else ""
        drawn.append(
            f'<td class="sx-{tone}"><a class="sx-cell" href="{ship}#{place}" '
            f'title="{escape(str(cell.item or cell.title))}">'
            f"<b>{spell(cell.day) if cell.day else ''}</b> <span>{escape(words)}</span>"
            f"{which}</a></td>"
        )
    return SafeString("".join(drawn))
