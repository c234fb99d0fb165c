// The house style: page, letterhead, headings, fields and tables.
// A string is always set as text. Never pass one to `eval`.

#let data = json(bytes(sys.inputs.data))
#let house = json(bytes(sys.inputs.house))
#let bilingual = house.languages.len() > 1

#let ink = rgb("#17335c")
#let muted = rgb("#4d5866")
#let tint = rgb("#eef2f7")
#let hairline = 0.4pt + rgb("#9aa6b6")

// Values

#let day(iso) = if iso not in (none, "") { iso.slice(0, 10).split("-").rev().join("/") }

// Thousands are parted by a space, which no language mistakes for a decimal mark.
#let figure-of(number) = {
  let (whole, ..decimals) = str(number).split(".")
  let groups = whole.clusters().rev().chunks(3).map(group => group.rev().join()).rev()
  (groups.join("\u{a0}"), ..decimals).join(".")
}

// An empty box lets a line break inside a word too long for its cell, and adds no character.
#let long-word = regex("[!-~\p{Latin}\p{Greek}\p{Cyrillic}]{19,}")
#let breakable(words) = if words.contains(long-word) {
  show long-word: word => word.text.clusters().chunks(9).map(array.join).join(box())
  words
} else { words }

#let second(body) = text(lang: house.languages.last(), fill: muted, style: "italic", body)

// Text, a number, nothing, or text by language: (en: "Malta", ru: "Мальта").
#let shown(value) = {
  if value in (none, "") { "—" } else if type(value) == str { breakable(value) } else if (
    type(value) in (int, float)
  ) { figure-of(value) } else if type(value) == dictionary {
    let versions = house.languages.map(code => value.at(code, default: value.en))
    let (first, ..rest) = versions.dedup().map(breakable)
    (first, ..rest.map(second)).join(" / ")
  } else { value }
}

// Wording

#let phrases(key, ..values) = house.languages.map(code => {
  let phrase = house.wording.at(code).at(key)
  let values = values.named()
  if values.len() == 0 { return phrase }
  phrase.replace(regex("\{(\w+)\}"), found => {
    let value = values.at(found.captures.first())
    if value in (none, "") { "…………………" } else { str(value) }
  })
})

#let phrase(key, ..values) = phrases(key, ..values).first()

// The second language goes under a label, after a short one, and beside a sentence.
#let label-of(key, ..values) = {
  let (first, ..rest) = phrases(key, ..values).dedup()
  (first, ..rest.map(words => text(0.88em, weight: "regular", second(words)))).join(linebreak())
}

#let inline(key, ..values) = {
  let (first, ..rest) = phrases(key, ..values).dedup()
  (first, ..rest.map(words => text(weight: "regular", second(words)))).join(" / ")
}

#let sentence(key, ..values) = {
  let (first, ..rest) = phrases(key, ..values)
  if not bilingual { return first }
  grid(columns: (1fr, 1fr), column-gutter: 4mm, first, text(0.94em, second(rest.first())))
}

// Blocks

#let seal(size) = image("seal.svg", width: size, height: size, fit: "contain")

#let letterhead() = {
  grid(
    columns: (auto, 1fr),
    column-gutter: 4mm,
    align: horizon,
    seal(16mm),
    {
      text(13pt, fill: ink, weight: "semibold", house.office)
      if house.address != "" {
        linebreak()
        text(8.5pt, fill: muted, house.address.split("\n").join(" · "))
      }
    },
  )
  block(above: 2.5mm, below: 5mm, line(length: 100%, stroke: 0.8pt + ink))
}

#let section(title) = heading(level: 2, title)

// Pairs of label and value, `across` of them to a row. `long-labels` suits a table of dates.
#let facts(..pairs, across: 1, long-labels: false) = table(
  columns: if long-labels { (4fr, 1fr) } else if across == 1 { (2fr, 3fr) } else { (1fr, 1.25fr) * across },
  align: horizon,
  fill: (x, _) => if calc.even(x) { tint },
  ..pairs.pos().map(((name, value)) => (text(0.92em, name), strong(shown(value)))).flatten(),
)

// A table whose head repeats on each page. `rows` is an array of arrays.
#let listing(columns, head, rows, empty: "—") = table(
  columns: columns,
  fill: (_, y) => if y == 0 { tint },
  table.header(..head.map(name => text(0.92em, weight: "semibold", fill: ink, name))),
  ..if rows.len() == 0 { (table.cell(colspan: head.len(), empty),) },
  ..rows.flatten().map(shown),
)

#let watermark() = rotate(-52deg, text(
  if bilingual { 80pt } else { 120pt },
  weight: "bold",
  fill: rgb("#f8e0e0"),
  align(center, phrases("common.draft").dedup().map(upper).join(linebreak())),
))

#let frame() = {
  place(center + horizon, rect(width: 100% - 18mm, height: 100% - 18mm, stroke: 1.6pt + ink))
  place(center + horizon, rect(width: 100% - 21mm, height: 100% - 21mm, stroke: 0.4pt + ink))
}

// `reference` stands at the foot of every page, so that a loose sheet can be traced.
#let paper(title: "", reference: "", framed: false, body) = {
  set document(title: (title, reference).filter(part => part != "").join(", "), author: house.office)
  set text(
    font: "Libertinus Serif",
    size: if bilingual { 9.3pt } else { 10.3pt },
    lang: house.languages.first(),
    hyphenate: false,
    ligatures: false,
  )
  set par(leading: 0.52em, spacing: 0.9em)
  set strong(delta: 200)
  set table(stroke: hairline, inset: (x: 2mm, y: 1.6mm))
  show heading: set text(fill: ink, weight: "semibold")
  show heading.where(level: 1): set align(center)
  show heading.where(level: 1): set text(15pt)
  show heading.where(level: 1): set block(below: 4mm)
  show heading.where(level: 2): set text(11pt)
  show heading.where(level: 2): set block(above: 4.5mm, below: 2.4mm)
  set page(
    paper: "a4",
    margin: (x: 19mm, top: 18mm, bottom: 24mm),
    footer-descent: 3.5mm,
    background: {
      if framed { context if here().page() == 1 { frame() } }
      if house.draft { watermark() }
    },
    footer: {
      set text(7.5pt, fill: muted)
      block(stroke: (top: hairline), inset: (top: 1.6mm), grid(
        columns: (1fr, auto),
        column-gutter: 6mm,
        {
          breakable(reference)
          if house.verification != none [ · #house.verification.tracking_number]
          if house.draft [ · #inline("common.draft_note")]
        },
        context phrase("common.page", page: here().page(), pages: counter(page).final().first()),
      ))
    },
  )
  body
}
