// The survey status report. Every word comes from `data`, already translated.
#import "house.typ": *
#show: paper.with(title: data.title, reference: data.ship)

#let tones = (good: "#11663a", danger: "#a5171b", warning: "#7d4a00", unknown: "#5b3a94")
#let notice(tone, body) = {
  let colour = rgb(tones.at(tone, default: "#404a58"))
  block(width: 100%, inset: 3mm, fill: colour.lighten(92%), stroke: (left: 2pt + colour), {
    show strong: set text(fill: colour, size: 1.25em)
    body
  })
}

#letterhead()
= #data.title
#align(center)[#strong(shown(data.ship)) \ #data.as_on]

#notice(data.verdict.tone)[#strong(data.verdict.headline) \ #data.verdict.why]
#for warning in data.warnings { notice("danger", warning) }

#facts(across: 2, ..data.particulars)

#for each in data.tables {
  section(each.title)
  listing(each.widths.map(share => share * 1fr), each.headings, each.rows, empty: each.empty)
}

#block(above: 6mm, text(fill: muted, data.note))
