// The report of one survey, with its checklist and findings.
#import "forms.typ": *
#show: form.with("report.title", framed: false)

// A code that the wording knows is translated; any other text is printed as it came.
#let term(group, code, otherwise: none) = {
  let key = group + "." + if code == none { "" } else { code }
  if key in house.wording.values().first() { label-of(key) } else if otherwise != none {
    otherwise
  } else { code }
}
#let survey = data.survey
#set text(0.92em)
#set table(inset: (x: 2mm, y: 1.3mm))

#opening("report.title", face: false)
#section(inline("ship.particulars"))
#facts(
  across: 2,
  ..("name", "imo", "distinctive_number", "port_of_registry", "gross_tonnage").map(key => (
    label-of("ship." + key),
    ship(key),
  )),
  (label-of("ship.flag"), get(data, "government")),
)

#section(inline("report.survey"))
#facts(
  across: 2,
  (label-of("report.kind"), term("survey_kind", survey.kind, otherwise: get(survey, "title"))),
  (label-of("report.regulation"), get(survey, "regulation")),
  (label-of("report.started"), day(get(survey, "started_on"))),
  (label-of("report.completed"), day(get(survey, "completed_on"))),
  (label-of("endorsement.place"), get(survey, "place")),
  (label-of("report.surveyor"), get(survey, "surveyor")),
  (label-of("report.outcome"), term("outcome", get(survey, "outcome"))),
  (label-of("report.certificate"), get(survey, "certificate")),
)

#let remarked = data.checklist.any(item => get(item, "remark") not in (none, ""))
#section(inline("report.checklist"))
#listing(
  (20mm, if remarked { 2fr } else { 4.5fr }, 28mm, 1fr),
  ("regulation", "item", "result", "remarks").map(key => label-of("report." + key)),
  data.checklist.map(item => (
    get(item, "regulation"),
    if get(item, "topic") != none {
      strong(inline("topic." + item.topic))
      linebreak()
      text(0.88em, label-of("topic." + item.topic + "_detail"))
    } else {
      strong(shown(item.text))
      if get(item, "detail") != none { linebreak() + text(0.88em, shown(item.detail)) }
    },
    term("result", get(item, "result")),
    if get(item, "remark") in (none, "") [] else { item.remark },
  )),
  empty: inline("common.not_recorded"),
)

#section(inline("report.findings"))
#listing(
  (8mm, 20mm, 1fr, 25mm, 22mm, 24mm),
  ("", ..("regulation", "finding", "severity", "due", "closed").map(key => label-of("report." + key))),
  data.findings.enumerate(start: 1).map(((number, finding)) => (
    number,
    get(finding, "regulation"),
    finding.text,
    term("severity", get(finding, "severity")),
    day(get(finding, "due_on")),
    if get(finding, "closed_on") == none { strong(label-of("report.open")) } else {
      day(finding.closed_on)
    },
  )),
  empty: inline("common.none"),
)

#if get(survey, "remarks") not in (none, "") {
  section(inline("report.remarks"))
  shown(survey.remarks)
}

#block(breakable: false, above: 6mm, {
  sentence("report.no_certificate")
  signature(caption: "report.signature")
  verification()
})
