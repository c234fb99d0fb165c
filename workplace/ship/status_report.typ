// The survey status report. Every word comes from `data`, already translated.
#import "house.typ": *
#show: paper.with(title: data.title, reference: data.ship)

#let tones = (good: "#11663a", danger: "#a5171b", warning: "#7d4a00", unknown: "#5b3a94")
#let colour-of(tone) = rgb(tones.at(tone, default: "#404a58"))
#let notice(tone, body) = {
  let colour = colour-of(tone)
  block(width: 100%, inset: 3mm, fill: colour.lighten(92%), stroke: (left: 2pt + colour), {
    show strong: set text(fill: colour, size: 1.25em)
    body
  })
}

#let mark(width, tone, label) = if width == none {
  let fill = if tone == "held" { colour-of("good") }
  move(dx: -1mm, dy: 1.3mm, rotate(45deg, square(size: 2mm, fill: fill, stroke: 0.6pt + ink)))
} else {
  let solid = (term: ink, extension: ink.lighten(55%), gap: colour-of("danger"))
  let colour = solid.at(tone, default: colour-of(tone))
  rect(
    width: width * 1%,
    height: 4.5mm,
    inset: 0pt,
    stroke: 0.5pt + colour,
    fill: if tone in solid { colour } else { colour.lighten(90%) },
    align(center + horizon, text(fill: if tone in solid { white } else { colour }, label)),
  )
}

#let timeline(drawn) = {
  set text(size: 7pt)
  let at(left, top, body) = place(dx: left * 1%, dy: top, body)
  let lane(number) = 4mm + number * 6mm
  let names = for (number, name) in drawn.names.enumerate() { at(0, lane(number) + 1mm, name) }
  grid(columns: (16mm, 1fr), box(width: 100%, names), box(width: 100%, height: 25mm, {
    for (year, left) in drawn.years {
      at(left, 3mm, line(angle: 90deg, length: 22mm, stroke: hairline))
      at(left + 0.4, 23mm, text(fill: muted, year))
    }
    for (number, marks) in drawn.lanes.enumerate() {
      for (left, ..rest) in marks { at(left, lane(number), mark(..rest)) }
    }
    let (label, left) = drawn.now
    at(left, 3mm, line(angle: 90deg, length: 19mm, stroke: 1pt))
    at(left - 10, 0mm, box(width: 20%, align(center, strong(label))))
  }))
}

#letterhead()
= #data.title
#align(center)[#strong(shown(data.ship)) \ #data.as_on]

#notice(data.verdict.tone)[#strong(data.verdict.headline) \ #data.verdict.why]
#for warning in data.warnings { notice("danger", warning) }

#if data.timeline != none { timeline(data.timeline) }

#facts(across: 2, ..data.particulars)

#for each in data.tables {
  section(each.title)
  listing(each.widths.map(share => share * 1fr), each.headings, each.rows, empty: each.empty)
}

#block(above: 6mm, text(fill: muted, data.note))
