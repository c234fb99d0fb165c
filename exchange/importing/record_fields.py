"""The columns of a file of certificates, and of a file of surveys."""

from exchange.importing import efficiency_fields, values
from exchange.importing.carried_fields import NAMESAKE
from exchange.importing.exact_text import EXACT_TEXT
from exchange.importing.fields import WHICH_SHIP, Field
from exchange.importing.values import NO, YES, Choice, yes_or_no
from exchange.importing.work_fields import work_fields
from regulations.certificates.extensions import GROUNDS
from regulations.certificates.table import TYPES
from surveys.models import SeempVerification, Survey

SURVEY_KINDS = (
    *Survey.FULL,
    *Survey.PERIODIC,
    Survey.Kind.ADDITIONAL,
    Survey.Kind.BOTTOM,
    *Survey.EFFICIENCY,
)
# The kinds of row for a plan under verification, with their parts.
PLANS = {f"SEEMP {part} plan": part for part in SeempVerification.Part.values}

CERTIFICATE_KINDS = values.CertificateKinds(
    {
        "EEDI": "attained EEDI|verified EEDI|EEDI technical file",
        "EEXI": "attained EEXI|verified EEXI|EEXI technical file",
        "SEEMP1": "SEEMP I|SEEMP Part I|SEEMP Part 1",
        "SEEMP2": "SEEMP II|SEEMP Part II|SEEMP Part 2",
        "SEEMP3": "SEEMP III|SEEMP Part III|SEEMP Part 3",
        **{kind: f"SEEMP Part {part} plan" for kind, part in PLANS.items()},
        "conversion": "major conversion",
        "waiver": "EEDI waiver",
    },
    noise="confirmation of compliance international certificate cert certificat certificado de "
    "международное свидетельство о об",
    shown=f"{', '.join(TYPES)}, EEDI, EEXI, SEEMP I, SEEMP II, SEEMP III, {', '.join(PLANS)}, "
    "conversion, waiver",
)
_TERMS = {
    "full": f"{NO}|full term|fullterm|FT|F|definitive|final|permanent|5 years|five years|"
    "définitif|definitivo|полное|постоянное",
    "interim": "INT|I|provisional|PROV|temporary|provisoire|intérimaire|временное",
    "conditional": "COND|C|conditionally issued|conditionnel|condicional|условное",
    "short_term": f"{YES}|short|shortterm|ST|S|краткосрочное",
}
TERM = Choice(_TERMS, noise="certificate cert", shown="full, interim, conditional, short-term")
_PARAGRAPHS = Choice(dict.fromkeys(GROUNDS, ""), noise="regulation reg règle regla правило")
_GROUNDS = Choice(
    {
        "change_of_flag": "flag change|reflagged",
        "out_of_service": "withdrawn from service",
        "no_corrective_action": "withdrawn",
        "unapproved_changes": "",
        "change_of_company": "",
        "not_needed": "no longer needed",
    }
)
_SURVEYS = {
    "initial": "initiale|inicial|первоначальное",
    "annual": "AS|annuelle|anual|ежегодное|1st annual|2nd annual|3rd annual|4th annual|"
    "first annual|second annual|third annual|fourth annual",
    "intermediate": "intermédiaire|intermedio|промежуточное",
    "annual_or_intermediate": "annual/intermediate|intermediate/annual|annuelle/intermédiaire|"
    "anual/intermedio|ежегодное/промежуточное",
    "periodical": "périodique|periódico|периодическое",
    "bottom": "bottom inspection|docking|dry docking|drydocking|dry dock|drydock|доковое",
    "renewal": "renouvellement|renovación|возобновляющее|для возобновления|очередное",
    "additional": "occasional|supplémentaire|adicional|дополнительное|внеочередное",
    "iee_initial": "initial IEE|initial energy efficiency",
    **{kind.value: str(kind.label) for kind in Survey.AFTER_CONVERSION},
}
_NOISE = "survey IAPP visite de reconocimiento освидетельствование"
SURVEY_ROW_KINDS = Choice(
    _SURVEYS | {"finding": "", "task": "", "stability_check": ""}, noise=_NOISE
)


def _last(survey: str, names: str, translations: str) -> Field:
    """Make the column for the last survey of one kind. A bare "Annual" may be a due date."""
    forms = ("last {}", "last {} date", "{} done", "{} last done", "{} done date", "{} completed")
    headings = [
        form.format(f"{name} {noun}")
        for name in names.split("|")
        for noun in ("", "survey", "endorsement", "verification", "inspection")
        for form in (*forms, "{} endorsed")
    ]
    about = f"The day of the last {survey} survey held under it."
    aliases = "|".join([*headings, translations])
    return Field(f"last_{survey}", values.latest_day, about, aliases, exported=False)


CERTIFICATE_FIELDS = (
    *WHICH_SHIP,
    Field(
        "kind",
        CERTIFICATE_KINDS,
        "Where no column names the certificates, every row is an IAPP certificate.",
        "certificate type|certificate kind|cert type|certificate name|type de certificat|"
        "tipo de certificado|тип свидетельства|вид свидетельства|certificate|certificat|"
        "certificado|свидетельство|type|tipo|тип|вид",
        usual=True,
    ),
    Field(
        "title",
        values.text,
        "Your own name for a certificate of kind OTHER, or the engine of an EIAPP certificate.",
        usual=True,
    ),
    Field(
        "number",
        values.text,
        "As the certificate shows it. For an EEDI or EEXI, the technical file's number; "
        "for SEEMP I or a plan, its revision. A conversion or waiver has none.",
        "certificate number|cert no|document number|doc no|"
        "IAPP number|IAPP certificate number|numéro du certificat|"
        "número de certificado|номер свидетельства",
        usual=True,
    ),
    Field(
        "issued_on",
        values.day,
        "The date of issue. For an EEDI, EEXI or SEEMP, the day of verification. "
        "For a plan, a conversion or a waiver, its first day.",
        "issue date|issued|issued date|issue|iss date|issuance|date of issuance|issued/last done|"
        "issued/done|issue/last survey|date issued|issuance date|IAPP issue date|IAPP issued|"
        "certificate issue date|date de délivrance|date d'émission|délivré le|"
        "fecha de expedición|fecha de emisión|expedido el|дата выдачи|выдано",
        usual=True,
    ),
    Field(
        "expires_on",
        values.day,
        "Before any extension. Empty for a certificate that does not expire.",
        "expiry date|expiry|expires|exp date|exp|expire date|expire|expired date|expiring|"
        "expiring date|date expires|validity|validity date|valid up to|valid thru|valid through|"
        "expiry/due|expiry/due date|expires/due|expiry/next due|"
        "expiration|expiration date|valid until|valid to|valid till|"
        "IAPP expiry|IAPP expiry date|certificate expiry date|date d'échéance|valable jusqu'au|"
        "fecha de expiración|fecha de vencimiento|fecha de caducidad|vencimiento|válido hasta|"
        "действительно до|срок действия|дата окончания",
        usual=True,
    ),
    Field(
        "period_months",
        values.months,
        "For one that is renewed every so many months. It gives the expiry, if that is empty.",
        "interval months|period (months)|interval (months)|every (months)",
        usual=True,
    ),
    Field("series", values.count, "Shared by those of one kind that follow each other."),
    Field(
        "extended_until",
        values.day,
        "The last day of an extension.",
        "extended to|extended|extended date|extension date|"
        "extension until|extension|prorogé jusqu'au|prorrogado hasta|продлено до",
        usual=True,
    ),
    Field(
        "extended_under",
        _PARAGRAPHS,
        "The paragraph under which it was extended.",
        "extension regulation|extension paragraph|основание продления",
        usual=True,
    ),
    Field(
        "extended_on",
        values.day,
        "The day of the grant; the date of issue if empty. A further extension takes its own row.",
        "granted on|extension granted on|extension granted",
    ),
    Field("extension_port", values.text, "Under 9.5, the port of survey.", "port of survey"),
    Field(
        "short_term",
        Choice(_TERMS, shown="yes, no, interim, conditional, short-term, full-term"),
        "Yes for a short-term or interim certificate.",
        "interim|provisoire|provisional|краткосрочное",
        usual=True,
    ),
    Field(
        "term",
        TERM,
        "Says the same as short_term, in words.",
        "certificate term|term type|validity type|full/interim|full/short term",
    ),
    _last("annual", "annual|AS|MAS", "dernière visite annuelle|последнее ежегодное"),
    _last("intermediate", "intermediate|interm|IS", "dernière visite intermédiaire"),
    _last("periodical", "periodical|periodic", "dernière visite périodique"),
    _last("renewal", "renewal", "dernière visite de renouvellement"),
    _last(
        "bottom",
        "bottom|docking|dry docking|drydocking|dry dock|drydock",
        "dernier carénage|последнее докование",
    ),
    Field(
        "last_endorsed",
        values.latest_day,
        "The day of its last annual or intermediate survey.",
        "last endorsement|last endorsement date|last endorsed on|date last endorsed|endorsed|"
        "endorsed on|endorsement date|last annual/intermediate|last annual/intermediate survey|"
        "last annual or intermediate|last annual or intermediate survey|"
        "last verification|last inspection|"
        "last survey|last survey date|last done|last done date|date done|done|done on|last date|"
        "last carried out|carried out|last completed|completed|completed on|date completed|"
        "credited|credit date|last credited|dernier visa|último refrendo|последнее подтверждение",
        exported=False,
    ),
    Field(
        "issuer",
        values.text,
        "Who issued or verified it.",
        "issued by|authority|issuing authority|issuing body|délivré par|expedido por|кем выдано",
        usual=True,
    ),
    Field(
        "attained",
        values.attained,
        "For an EEDI or EEXI: the verified value, in grams of CO2 per tonne-mile.",
        "attained value|attained index|valeur obtenue|valor obtenido|достигнутое значение",
        usual=True,
    ),
    Field(
        "place",
        values.text,
        "The place of issue.",
        "place of issue|issued at|lieu de délivrance|lugar de expedición|место выдачи",
    ),
    Field(
        "surveyed_on",
        values.day,
        "The survey date that the certificate shows.",
        "survey date|survey completion date|date de la visite|fecha del reconocimiento|"
        "дата освидетельствования",
    ),
    Field("full_survey_on", values.day, "The initial or renewal survey behind it, if known."),
    Field("valid_from", values.day, "Where it came into force before its issue, under 9.2."),
    Field("first_issued_on", values.day, "On a reissue: the first certificate of the same term."),
    Field("longest_term", values.day, "The latest expiry that was allowed at issue, for 9.3."),
    Field(
        "issue_date_presumed",
        yes_or_no,
        "Yes where the list gave no date of issue, so that issued_on is Sextant's presumption.",
    ),
    Field(
        "presumed_before",
        values.day,
        "Windows that closed before this day are presumed held, as on a list of last surveys.",
    ),
    Field(
        "inspected_on",
        values.day,
        "After a change of flag: the inspection on which the term was carried on.",
    ),
    Field("ended_on", values.day, "The day on which it ceased or was withdrawn.", "ceased on"),
    Field("ground", _GROUNDS, "Why it ended."),
    Field("plan_revision", values.text, "For a SEEMP confirmation: the revision of the plan."),
    Field("first_year", values.year, "For SEEMP Part III: the first of its three years."),
    Field("printed_ranges", values.ranges, "The windows as its issuer printed them, as exported."),
    Field("complete_history", yes_or_no, "Yes if every survey held under it is on record."),
    Field("taken_over_on", values.day, "When the office first recorded it; today if empty."),
    Field("missed_through", values.day, "Windows closed by this day are confirmed as missed."),
    *efficiency_fields.FIELDS,
    NAMESAKE,
    EXACT_TEXT,
)

SURVEY_FIELDS = (
    *WHICH_SHIP,
    Field(
        "kind",
        SURVEY_ROW_KINDS,
        "Write annual/intermediate where the certificate leaves both words standing.",
        "survey type|survey kind|type de visite|tipo de reconocimiento|вид освидетельствования|"
        "survey|visite|reconocimiento|освидетельствование|type|tipo|тип|вид",
        required=True,
        usual=True,
    ),
    Field(
        "certificate",
        values.text,
        "The certificate that the survey was for. Without this column, the IAPP.",
        "certificate name|certificate type|cert|certificat|certificado|свидетельство",
        usual=True,
    ),
    Field(
        "track",
        values.track,
        "On the Cargo Ship Safety Certificate: construction, equipment or radio. Empty for all.",
    ),
    Field(
        "completed_on",
        values.day,
        "The day of the last visit. Empty for an unfinished survey, a finding or a task.",
        "completion date|completed|date completed|survey completion date|survey date|done|"
        "date done|last done|done date|"
        "held on|date held|endorsed on|endorsement date|date d'achèvement|"
        "date de la visite|fecha de terminación|fecha de finalización|fecha del reconocimiento|"
        "дата завершения|дата освидетельствования|date|fecha|дата",
        required=True,
        unless=(
            *("survey_requested_on", "survey_booked_for", "survey_started_on"),
            *("survey_failed_on", "survey_cancelled_on"),
            *("finding_text", "finding_raised_on", "task_duty", "task_raised_on"),
        ),
        usual=True,
    ),
    Field(
        "new_anniversary",
        values.day,
        "Needed for a survey completed before its window (9.8).",
        "new anniversary date|nouvelle date anniversaire|nueva fecha de vencimiento anual|"
        "новая ежегодная дата",
        usual=True,
    ),
    Field(
        "place",
        values.text,
        "Where it was held.",
        "place of survey|location|port|lieu|lugar|puerto|место|порт",
        usual=True,
    ),
    Field(
        "remarks",
        values.paragraphs,
        "Free text.",
        "remark|notes|note|comments|comment|remarques|observations|observaciones|примечания|"
        "примечание",
    ),
    Field("revalidation_reason", values.paragraphs, "For a survey after a missed window."),
    Field("partial", yes_or_no, "For an additional survey."),
    *work_fields(Choice(_SURVEYS, noise=_NOISE)),
    NAMESAKE,
    EXACT_TEXT,
)
