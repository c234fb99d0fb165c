"""Forms to upload a file and to say how it is read."""

from collections import Counter
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from common.reading import Limits, ReadingError
from exchange.importing.options import Options
from exchange.importing.run import IMPORTERS
from exchange.models import Upload
from regulations.certificates.table import TYPES

FROM_THE_FILE = ("", _("As the file shows"))
ENCODINGS = (
    ("utf-8", "UTF-8"),
    ("cp1252", _("Western European (Windows-1252)")),
    ("cp1250", _("Central European (Windows-1250)")),
    ("cp1251", _("Cyrillic (Windows-1251)")),
    ("koi8-r", _("Cyrillic (KOI8-R)")),
    ("cp866", _("Cyrillic (DOS)")),
    ("cp1253", _("Greek (Windows-1253)")),
    ("cp1254", _("Turkish (Windows-1254)")),
    ("cp1256", _("Arabic (Windows-1256)")),
    ("cp1257", _("Baltic (Windows-1257)")),
    ("gb18030", _("Chinese, simplified")),
    ("cp950", _("Chinese, traditional")),
    ("cp932", _("Japanese (Shift JIS)")),
    ("cp949", _("Korean")),
    ("mac-roman", _("Mac OS Roman")),
)
# Django accepts 1,000 fields in a request. Columns beyond these keep their automatic mapping.
MOST_COLUMNS = 500
MOST_SHOWN = 20


class ColumnSelect(forms.Select):
    """Django renders a template for each option, and a fuel report has hundreds of columns."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        options = format_html_join(
            "",
            '<option value="{}"{}>{}</option>',
            ((key, " selected" if key == value else "", text) for key, text in self.choices),
        )
        given = flatatt(self.build_attrs(self.attrs, attrs))
        return format_html('<select name="{}"{}>{}</select>', name, given, options)


class UploadForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("The file holds"),
        choices=Upload.Kind.choices,
        widget=forms.RadioSelect,
        help_text=_("Import the ships first, then their certificates, then their surveys."),
    )
    file = forms.FileField(
        label=_("File"),
        widget=forms.FileInput(attrs={"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods"}),
        help_text=_("CSV, TSV, XLSX, XLS or ODS, as you have it. Up to 100 MB and 500,000 rows."),
    )

    def __init__(self, *args: Any, kinds: Any = Upload.Kind.choices, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kind: Any = self.fields["kind"]
        kind.choices = kinds
        if len(kinds) == 1:
            kind.widget, self.initial["kind"] = forms.HiddenInput(), kinds[0][0]

    def clean_file(self) -> UploadedFile:
        file: UploadedFile = self.cleaned_data["file"]
        try:
            Limits().check_size(file.size or 0)
        except ReadingError as error:
            raise forms.ValidationError(str(error)) from None
        return file


class ReadingForm(forms.Form):
    """How to read an upload. It starts as the last check read it."""

    date_order = forms.ChoiceField(
        label=_("03/04/2027 means"),
        required=False,
        choices=[
            FROM_THE_FILE,
            ("dmy", _("3 April: day first")),
            ("mdy", _("4 March: month first")),
            ("ymd", _("Year first, as in 27/04/03")),
        ],
    )
    decimal = forms.ChoiceField(
        label=_("12,500 means"),
        required=False,
        choices=[
            FROM_THE_FILE,
            ("point", _("12500: decimal point")),
            ("comma", _("12½: decimal comma")),
        ],
    )
    encoding = forms.ChoiceField(
        label=_("Encoding"), required=False, choices=[FROM_THE_FILE, *ENCODINGS]
    )

    def __init__(self, upload: Upload, data: Any = None) -> None:
        self.columns = upload.layout.get("columns", [])[:MOST_COLUMNS]
        mapped = {f"column_{column['at']}": column["name"] for column in self.columns}
        super().__init__(data, initial=upload.options | mapped)
        if sheets := upload.layout.get("sheets"):
            del self.fields["encoding"]
        if sheets and len(sheets) > 1:
            choices = [FROM_THE_FILE, *((name, name) for name in sheets)]
            self.fields["sheet"] = forms.ChoiceField(
                label=_("Sheet"), required=False, choices=choices
            )
        if upload.kind != Upload.Kind.SHIPS:
            self.fields["ship"] = forms.CharField(
                label=_("Ship"),
                required=False,
                max_length=200,
                help_text=_("For a file that names no ship: her IMO number or name."),
            )
        if upload.kind == Upload.Kind.SURVEYS:
            del self.fields["decimal"]
        if upload.kind == Upload.Kind.CERTIFICATES:
            self.fields["complete_history"] = forms.BooleanField(
                label=_("Our record of their surveys is complete"),
                required=False,
                help_text=_(
                    "A past window with no survey on record then counts as missed, and the "
                    "certificate as lapsed. Otherwise it is unconfirmed until somebody checks."
                ),
            )
        self.settings = list(self.fields)
        self._add_names(upload)
        if upload.outcome.get("unfollowed"):
            self.fields["follow"] = forms.BooleanField(
                required=False, widget=forms.CheckboxInput(attrs={"form": "reading"})
            )
        names = [("", _("Ignore")), *((f.name, f.label) for f in IMPORTERS[upload.kind].fields)]
        for column in self.columns:
            label = _("Read “%(heading)s” as") % {"heading": column["heading"] or column["at"]}
            self.fields[f"column_{column['at']}"] = forms.ChoiceField(
                required=False, choices=names, widget=ColumnSelect(attrs={"aria-label": label})
            )

    def _add_names(self, upload: Upload) -> None:
        """Offer a kind for each name that the last check did not know."""
        self.names = upload.outcome.get("names", [])
        self._chosen_names = upload.options.get("names", {})
        kinds = [(k, each.short_title) for k, each in TYPES.items() if k != "OTHER"]
        own = [("OTHER", _("Keep under this title"))] if upload.kind == "certificates" else []
        choices = [*own, ("", _("Leave out")), *sorted(kinds, key=lambda kind: kind[1].casefold())]
        for at, each in enumerate(self.names):
            label = _("Read “%(heading)s” as") % {"heading": each["name"]}
            self.initial[f"name_{at}"] = each["kind"] if each["kind"] in dict(choices) else ""
            self.fields[f"name_{at}"] = forms.ChoiceField(
                required=False,
                choices=choices,
                widget=forms.Select(attrs={"aria-label": label, "form": "reading"}),
            )

    def name_rows(self) -> list[dict[str, Any]]:
        return [each | {"field": self[f"name_{at}"]} for at, each in enumerate(self.names)]

    def reads_otherwise(self) -> bool:
        """Tell whether the preview no longer shows what would be saved."""
        return bool(set(self.changed_data) - {"follow"})

    def settings_only(self) -> dict[str, Any]:
        """Return the fields for the form template, less the mapping, which has its own table."""
        return {"visible_fields": [self[name] for name in self.settings], "wide": True}

    def column_rows(self) -> dict[str, list[dict[str, Any]]]:
        rows = [column | {"field": self[f"column_{column['at']}"]} for column in self.columns]
        read = [row for row in rows if row["name"]]
        # An export has dozens of columns, and none of them needs a second look.
        ours = [row for row in read if row["heading"] == row["name"]]
        folded = ours if len(ours) > MOST_SHOWN else []
        return {
            "read": [row for row in read if row not in folded],
            "folded": folded,
            "ignored": [row for row in rows if not row["name"]],
        }

    def clean(self) -> None:
        chosen = Counter(self._mapping().values())
        for name, times in chosen.items():
            if name and times > 1:
                text = _("Two columns are read as “%(name)s”. Set one of them to “Ignore”.")
                self.add_error(None, text % {"name": name})

    def options(self, **flags: bool) -> Options:
        given = {name: self.cleaned_data[name] for name in self.settings if self.cleaned_data[name]}
        given["follow"] = self.cleaned_data.get("follow", False)
        given["names"] = self._chosen_names | {
            each["name"]: self.cleaned_data[f"name_{at}"]
            for at, each in enumerate(self.names)
            if f"name_{at}" in self.changed_data
        }
        # Another sheet or encoding gives another header, to which this mapping does not belong.
        same_header = not {"sheet", "encoding"} & set(self.changed_data)
        return Options.from_json(
            given | flags | {"mapping": self._mapping() if same_header else {}}
        )

    def _mapping(self) -> dict[str, str]:
        return {f"#{c['at']}": self.cleaned_data.get(f"column_{c['at']}", "") for c in self.columns}
