// The Statement of Compliance (regulations 6.6 and 6.7, appendix X).
#import "forms.typ": *
#show: form.with("statement.title")
#let declared = data.statement
#let span(start) = day(start) + " – " + day(declared.end)
#let rated = declared.rating != ""
#let unrated = if declared.kind == "transfer" { "part_year" } else if (
  declared.outcome == "no_miles"
) { "no_miles" } else { "not_rated" }
#let plan = if get(declared, "corrective_plan") == true { "plan_verified" } else { "plan_not_required" }
#let kind = ship("ship_type")

// It has the longest title and the most facts of any face, and must still fit one page.
#set text(size: if bilingual { 0.88em } else { 1em })
#set table(inset: (x: 2mm, y: if bilingual { 1.1mm } else { 1.5mm }))
#opening("statement.title", size: if bilingual { 11.5pt } else { 13pt })
#authority()
#particulars(more: (
  deadweight: ship("deadweight"),
  type: if kind not in (none, "") { inline("ship_type." + kind) },
))
#certifies("statement.submitted", "statement.collected", title: "statement.declares")
#ruled(
  ("statement.period", span(declared.start)),
  ..if rated {
    (
      ("statement.rated_period", span(declared.rated_from)),
      ("statement.cii", declared.attained + " / " + declared.required),
      ("statement.rating", declared.rating),
      ("statement.plan", inline("statement." + plan)),
    )
  } else { (("statement.rating", inline("statement." + unrated)),) },
  ("statement.valid_until", day(data.valid_until)),
)
#closing()
