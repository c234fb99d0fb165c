// The survey status report. Every word comes from `data`, already translated.
#import "house.typ": *
#show: paper.with(title: data.title, reference: data.subject)

#let tones = (good: "#11663a", danger: "#a5171b", warning: "#7d4a00", unknown: "#5b3a94")
#let colour-of(tone) = rgb(tones.at(tone, default: "#404a58"))
#let notice(tone, body) = {
  let colour = colour-of(tone)
  block(width: 100%, inset: 3mm, fill: colour.lighten(92%), stroke: (left: 2pt + colour), {
    show strong: set text(fill: colour, size: 1.25em)
    body
  })
}

#let mark(width, tone, label, folded: false) = if tone in ("held", "booked") {
  let fill = if tone == "held" { colour-of("good") }
  let diamond = rotate(45deg, square(size: 1.6mm, fill: fill, stroke: 0.6pt + ink))
  move(dx: -0.8mm, dy: if folded { 3.2mm } else { 1.2mm }, diamond)
} else if width == none {
  move(dx: -1mm, rect(width: 1mm, height: 4mm, fill: colour-of(tone)))
} else {
  let term = if folded { ink.lighten(80%) } else { ink }
  let solid = (term: term, extension: ink.lighten(55%), gap: colour-of("danger"))
  let colour = solid.at(tone, default: colour-of(tone))
  rect(
    width: width * 1%,
    height: 4mm,
    inset: 0pt,
    stroke: 0.5pt + colour,
    fill: if tone in solid { colour } else { colour.lighten(90%) },
    align(center + horizon, text(fill: if tone in solid { white } else { colour }, label)),
  )
}

#let timeline(drawn) = {
  set text(size: 7pt)
  let at(left, body) = place(dx: left * 1%, body)
  let (day, now) = drawn.now
  let lane(marks) = box(width: 100%, height: 5.4mm, {
    set text(size: 6pt) if drawn.folded
    for (_, left) in drawn.years { at(left, line(angle: 90deg, length: 5.4mm, stroke: hairline)) }
    for (left, ..rest) in marks { at(left, move(dy: 0.7mm, mark(..rest, folded: drawn.folded))) }
    at(now, line(angle: 90deg, length: 5.4mm, stroke: 1pt))
  })
  let scale(body) = ([], box(width: 100%, height: 3mm, body))
  block(breakable: drawn.lanes.len() > 30, grid(
    columns: (if drawn.folded { 46mm } else { 16mm }, 1fr),
    column-gutter: 2mm,
    align: horizon,
    ..scale(at(now - 10, box(width: 20%, align(center, strong(day))))),
    ..drawn.lanes.map(((name, marks)) => (pad(y: 0.6mm, shown(name)), lane(marks))).flatten(),
    ..scale(for (year, left) in drawn.years { at(left + 0.4, text(fill: muted, year)) }),
  ))
}

#let titled-table(each) = {
  section(each.title)
  set text(size: 8.5pt)
  set table(inset: (x: 1.5mm, y: 1.2mm))
  set table.cell(breakable: false) if each.rows.flatten().all(words => words.len() < 600)
  listing(each.widths.map(share => share * 1fr), each.headings, each.rows, empty: each.empty)
}

#let report(ship) = {
  notice(ship.verdict.tone, (strong(ship.verdict.headline), ..ship.verdict.why).join(linebreak()))
  for warning in ship.warnings { notice("danger", warning) }
  facts(across: 2, ..ship.particulars)
  if ship.timeline != none { timeline(ship.timeline) }
  for each in ship.tables { titled-table(each) }
}

#let note = block(above: 6mm, text(fill: muted, data.note))

#letterhead()
= #data.title
#align(center)[#strong(shown(data.subject)) \ #data.as_on]

#if data.summary == none {
  report(data.ships.first())
  note
} else {
  titled-table(data.summary)
  note
  for ship in data.ships {
    // A loose sheet must say which ship it is about.
    page(header: text(7.5pt, fill: muted)[#shown(ship.name) · #data.as_on], {
      heading(level: 1, shown(ship.name))
      report(ship)
    })
  }
}
