"""The administrator's page: what the documents carry, and whether they can be made."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from certificates.documents import office
from certificates.drafts import address_is_local
from certificates.models import Document, DocumentSettings
from certificates.pdf import DocumentError, check_glyphs, images, languages, render
from certificates.pdf.specimens import SPECIMENS
from certificates.views import shown
from regulations.reasons import Refusal
from ships.roles import STAFF, Role
from ui.downloads import unavailable
from ui.pages import for_roles, render_page

SPECIMEN_NAMES = {
    "iapp": _("IAPP certificate"),
    "iee": _("IEE certificate"),
    "seemp_2": _("SEEMP Part II"),
    "seemp_3": _("SEEMP Part III"),
    "statement": _("Statement of Compliance"),
    "survey_report": _("Survey report"),
}


def _named(code: str) -> tuple[str, str]:
    try:
        return code, languages.wording(code, office.house_style().wording_folder)["common.language"]
    except DocumentError:
        # Choosing it then says what is wrong with its file.
        return code, code


class SettingsForm(forms.ModelForm[DocumentSettings]):
    language = forms.ChoiceField(
        label=_("Language"), help_text=_("Regulation 8 asks for English, French or Spanish.")
    )
    second_language = forms.ChoiceField(label=_("Second language"), required=False)
    new_seal = forms.FileField(
        label=_("Seal"),
        required=False,
        help_text=_("PNG or JPEG, at most 2 MB. Without one, a roundel bears the office's name."),
        widget=forms.FileInput(attrs={"accept": "image/png,image/jpeg"}),
    )
    remove_seal = forms.BooleanField(label=_("Remove the present seal"), required=False)

    class Meta:
        model = DocumentSettings
        fields = ["address", "signatory", "signatory_title", "language", "second_language"]
        widgets = {"address": forms.Textarea(attrs={"rows": 2})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        named = [_named(code) for code in languages.available(office.house_style().wording_folder)]
        fields: dict[str, Any] = self.fields
        fields["language"].choices = [n for n in named if n[0] in languages.CONVENTION_LANGUAGES]
        fields["second_language"].choices = [("", _("None")), *named]
        if not self.instance.seal:
            del self.fields["remove_seal"]

    def clean_new_seal(self) -> bytes:
        upload = self.cleaned_data["new_seal"]
        try:
            return images.prepare_seal(upload.read(images.MAX_SEAL_BYTES + 1)) if upload else b""
        except DocumentError as error:
            raise forms.ValidationError(str(error)) from error

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        if self.errors:
            return cleaned
        if cleaned["language"] == cleaned["second_language"]:
            self.add_error("second_language", _("Choose another language, or none."))
            return cleaned
        chosen = {name: cleaned[name] for name in self.Meta.fields}
        try:
            check_glyphs(chosen, office.house_style(chosen=DocumentSettings(**chosen)))
        except DocumentError as error:
            raise forms.ValidationError(str(error)) from error
        if cleaned["new_seal"] or cleaned.get("remove_seal"):
            self.instance.seal = cleaned["new_seal"]
        return cleaned


@for_roles(Role.ADMINISTRATOR)
def document_settings(request: HttpRequest) -> HttpResponse:
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = SettingsForm(*posted, instance=DocumentSettings.current())
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved. Documents already issued stay as they are."))
        return redirect("document-settings")
    context: dict[str, Any] = {
        "title": _("Documents"),
        "form": form,
        "specimens": SPECIMEN_NAMES,
        "style": office.house_style(),
        "wording_files": languages.own_files(office.house_style().wording_folder),
        "local_address": address_is_local() and settings.SEXTANT_URL,
        "failed": Document.objects.filter(sha256="").exclude(error="").select_related("ship")[:50],
    }
    try:
        context["key"] = office.signing_key()
    except DocumentError as error:
        context["key_error"] = str(error)
    return render_page(request, "certificates/settings.html", context)


@for_roles(*STAFF)
def specimen(request: HttpRequest, name: str) -> HttpResponseBase:
    """Show a form with made-up data, for the Administration to approve."""
    if name not in SPECIMENS:
        raise Http404
    try:
        return shown(render(*SPECIMENS[name], office.house_style(), draft=True), f"{name}.pdf")
    except DocumentError as error:
        return unavailable(request, Refusal(str(error)))
