// What the statutory forms share: title, particulars, boxes, signature and verification.
#import "house.typ": *

#let get(record, key) = record.at(key, default: none)
#let ship(key) = get(data.ship, key)

#let form(title, framed: true, body) = {
  let version = get(data, "version")
  let parts = (
    get(data, "number"),
    ship("name"),
    if version != none { phrase("common.version", version: version) },
  )
  let reference = parts.filter(part => part not in (none, "")).join(" · ")
  paper(title: phrase(title), reference: reference, framed: framed, body)
}

#let form-title(key, ..values, size: 15pt) = {
  let (first, ..rest) = phrases(key, ..values)
  heading(level: 1, text(size, tracking: 0.02em, upper(first)))
  for words in rest { block(above: 0pt, width: 100%, align(center, text(0.76 * size, second(words)))) }
}

// On a certificate's face, what room is left is shared out between its parts.
#let air(share) = v(2mm) + v(share * 1fr)

#let opening(key, face: true, size: auto) = {
  letterhead()
  if face { air(1) }
  let usual = if bilingual or not face { 15pt } else { 19pt }
  pad(x: 14mm, form-title(key, size: if size == auto { usual } else { size }))
  align(center, text(11pt)[#inline("common.number") #h(1mm) #strong(shown(get(data, "number")))])
}

#let captioned(value, caption) = align(center, stack(
  spacing: 1.3mm,
  value,
  line(length: 100%, stroke: hairline),
  text(7.5pt, fill: muted, inline(caption)),
))

#let authority() = {
  air(1.5)
  sentence("common.issued_under")
  air(0.7)
  captioned(text(12.5pt, strong(shown(data.government))), "common.government")
  air(0.5)
  captioned(text(11.5pt, strong(house.office)), "common.issuer")
  if get(data, "at_request_of") not in (none, "") {
    block(sentence("common.at_request", government: data.at_request_of))
  }
}

// Pairs of a phrase's key and a value, one to a line.
#let ruled(..rows) = table(
  columns: if bilingual { (3fr, 2fr) } else { (2fr, 3fr) },
  align: horizon,
  fill: (x, _) => if x == 0 { tint },
  ..rows.pos().map(((key, value)) => (text(0.92em, inline(key)), strong(shown(value)))).flatten(),
)

#let particulars(more: (:)) = {
  air(1)
  section(inline("ship.particulars"))
  let keys = ("name", "distinctive_number", "port_of_registry", "gross_tonnage", "imo")
  let rows = keys.map(key => (key, ship(key))) + more.pairs()
  ruled(..rows.map(((key, value)) => ("ship." + key, value)))
}

#let numbered(..keys) = grid(
  columns: (6mm, 1fr),
  row-gutter: 2.2mm,
  ..keys.pos().enumerate(start: 1).map(((n, key)) => (str(n), sentence(key))).flatten(),
)

#let certifies(..keys, title: "common.certifies") = {
  air(1)
  section(inline(title))
  numbered(..keys)
  air(1)
}

// (x) is yes and (-) is no. A box stays empty where the register holds no answer.
#let tick(answer) = box(
  width: 4.2mm,
  height: 4.2mm,
  stroke: 0.6pt + ink,
  align(center + horizon, text(10pt, weight: "bold", top-edge: "x-height", {
    if answer == true { "x" } else if answer == false { "–" }
  })),
)

// The numbered lines of a supplement: a question with a box, an entry with a value, or a lead-in.
#let question(number, key, answer, ..values) = block(spacing: 1.5mm, breakable: false, grid(
  columns: (13mm, 1fr, 9mm),
  align: (left, left, right),
  pad(top: 0.8mm, number), pad(top: 0.8mm, sentence(key, ..values)), tick(answer),
))
#let entry(number, key, value) = block(spacing: 1.5mm, breakable: false, grid(
  columns: (13mm, 1fr, 68mm),
  column-gutter: (0mm, 3mm),
  inset: (y: 0.9mm),
  number, label-of(key), grid.cell(stroke: (bottom: hairline), strong(shown(value))),
))
#let lead-in(number, key, ..values) = block(above: 2.6mm, below: 2mm, sticky: true, grid(
  columns: (13mm, 1fr, 9mm),
  number, sentence(key, ..values),
))
#let part(number, key) = section(grid(columns: (13mm, 1fr), number, label-of(key)))

#let supplement-opening(title, record) = {
  pagebreak()
  form-title(title, size: 12.5pt)
  align(center, text(11pt, fill: ink, label-of(record)))
  block(fill: tint, inset: 3mm, width: 100%, text(0.84em, numbered(
    "supplement.note_attached",
    "supplement.note_language",
    "supplement.note_boxes",
    "supplement.note_references",
  )))
}

#let signed-by(name, title: none) = if house.draft { inline("common.unsigned") } else {
  text(0.8em, fill: muted, inline("common.signed_electronically"))
  linebreak()
  text(1.12em, strong(shown(name)))
  if title not in (none, "") { linebreak() + text(0.9em, title) }
}

#let signature(caption: "common.signature") = block(breakable: false, above: 5mm, grid(
  columns: (1fr, 1.35fr, 30mm),
  column-gutter: 6mm,
  align: bottom,
  stack(
    spacing: 4mm,
    captioned(strong(shown(get(data, "place"))), "common.place_of_issue"),
    captioned(strong(shown(day(get(data, "issued_on")))), "common.date_of_issue"),
  ),
  captioned(signed-by(data.signatory.name, title: get(data.signatory, "title")), caption),
  captioned(if house.draft { v(22mm) } else { seal(if bilingual { 22mm } else { 26mm }) }, "common.seal"),
))

#let supplement-closing() = block(breakable: false, above: 6mm, {
  strong(sentence("supplement.correct"))
  signature()
})

#let verification() = if house.verification != none {
  block(breakable: false, above: 4mm, stroke: (top: hairline), inset: (top: 3.5mm), grid(
    columns: (23mm, 1fr),
    column-gutter: 5mm,
    align: horizon,
    image("qr.svg", width: 23mm),
    {
      set text(8.5pt)
      set par(spacing: 0.8em)
      let mono = text.with(font: "DejaVu Sans Mono")
      par[#inline("common.tracking_number") #h(1mm) #mono(9.5pt, weight: "bold", house.verification.tracking_number)]
      block(sentence("common.verify"))
      par(link(house.verification.url, mono(7.5pt, fill: ink, house.verification.url)))
    },
  ))
}

// The foot of a certificate's face.
#let closing() = {
  if get(data, "replaces") not in (none, "") {
    block(sentence("common.replaces", number: data.replaces))
  }
  air(2)
  signature()
  verification()
}
