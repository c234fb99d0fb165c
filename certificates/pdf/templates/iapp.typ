// The IAPP certificate (appendix I): face, endorsements and supplement.
#import "forms.typ": *
#show: form.with("iapp.title")

// Content frozen by release 0.1.0 has a `short_term` flag and no `term`.
#let term = data.at("term", default: if get(data, "short_term") == true { "short_term" } else { "full" })
#assert(term in ("full", "interim", "conditional", "short_term"), message: "unknown term " + repr(term))
#let stated(key) = get(data, key) not in (none, "")

#{
  // In two languages, these lines would push the QR code off the face.
  set text(0.88em) if bilingual and ("inspected_on", "at_request_of", "replaces").any(stated)
  opening("iapp.title")
  if term != "full" { align(center, text(10.3pt, strong(inline("iapp." + term)))) }
  authority()
  particulars()
  certifies("iapp.surveyed", "iapp.complies")
  facts(
    long-labels: true,
    (label-of("iapp.valid_until"), text(1.15em, day(data.valid_until))),
    (label-of("common.survey_completed"), day(data.survey_completed_on)),
  )
  if stated("inspected_on") { block(sentence("iapp.inspected", date: day(data.inspected_on))) }
  block(sentence("iapp.subject_to_surveys"))
  closing()
}

// Endorsements

#let endorsements = data.at("endorsements", default: ())
// The endorsements of one block of the form, then blanks up to the number that the form has.
#let filled(block, at-least: 1) = {
  let made = endorsements.filter(one => one.block == block)
  made + ((:),) * calc.max(0, at-least - made.len())
}

#let endorsement(title, body, made) = block(breakable: false, spacing: 5mm, table(
  columns: (1.5fr, 1fr, 27mm, 27mm),
  inset: (x: 2.2mm, y: 2.3mm),
  table.cell(colspan: 4, fill: tint, text(fill: ink, strong(title))),
  table.cell(colspan: 3, text(0.94em, {
    body
    if get(made, "revalidates") == true { block(strong(sentence("endorsement.revalidated"))) }
    if get(made, "by_others") == true { block(emph(sentence("endorsement.by_others"))) }
  })),
  table.cell(rowspan: 2, align: center + horizon, inset: 1mm, {
    if made.len() > 0 and get(made, "by_others") != true and not house.draft { seal(21mm) } else {
      text(7pt, fill: muted, label-of("common.seal"))
    }
  }),
  ..(
    ("endorsement.signed", get(made, "signed_by")),
    ("endorsement.place", get(made, "place")),
    ("endorsement.date", day(get(made, "date"))),
  ).map(((key, value)) => {
    text(7.5pt, fill: muted, inline(key))
    block(above: 3mm, if made.len() > 0 { strong(shown(value)) } else { v(4mm) })
  }),
))

// A slot reads "annual/intermediate" until it is known which was held.
#let survey-title(made, either: false) = {
  let held = get(made, "survey")
  inline("endorsement." + if held != none { held } else if either { "either" } else { "annual" })
}

#pagebreak()
#form-title("endorsement.surveys", size: 12.5pt)
#for slot in range(1, 5) {
  for made in filled("survey_" + str(slot)) {
    let title = [#slot #h(2mm) #survey-title(made, either: slot in (2, 3))]
    endorsement(title, sentence("endorsement.found_compliant"), made)
  }
}
#for made in filled("survey_9_8_3") {
  let title = [#survey-title(made, either: true) (9.8.3)]
  endorsement(title, sentence("endorsement.found_compliant_9_8_3"), made)
}

#pagebreak()
#form-title("endorsement.changes", size: 12.5pt)
#for name in ("9_3", "9_4", "9_5") {
  for made in filled("extension_" + name) {
    let paragraph = made.at("paragraph", default: if name == "9_5" { "9.5 / 9.6" } else { name.replace("_", ".") })
    let body = {
      let key = if name == "9_5" { "endorsement.accepted" } else { "endorsement.complies_accepted" }
      sentence(key, paragraph: paragraph, date: day(get(made, "until")))
      if get(made, "port") not in (none, "") { block(sentence("endorsement.to_port", port: made.port)) }
    }
    endorsement(label-of("endorsement.extension_" + name), body, made)
  }
}
#for made in filled("anniversary", at-least: 2) {
  let body = sentence("endorsement.new_anniversary", date: day(get(made, "anniversary")))
  endorsement(label-of("endorsement.anniversary"), body, made)
}

// Supplement

#let fitted = data.at("supplement", default: (:))
#let answer(key) = get(fitted, key)
#let rows(key) = fitted.at(key, default: ())
#let nothing = inline(if answer("recorded") == true { "common.none" } else { "common.not_recorded" })
#let equipment(key, ..fields) = pad(left: 13mm, listing(
  (1fr,) * 3,
  fields.pos().map(field => label-of("equipment." + field)),
  rows(key).map(row => fields.pos().map(field => get(row, field))),
  empty: nothing,
))

#supplement-opening("iapp.supplement", "iapp.record")
#part("1", "ship.particulars")
#entry("1.1", "ship.name", ship("name"))
#entry("1.2", "ship.imo", ship("imo"))
#entry("1.3", "ship.keel_date", day(ship("keel_date")))
#entry("1.4", "ship.length", answer("length"))

#part("2", "equipment.emissions")
#part("2.1", "equipment.ozone")
#lead-in("2.1.1", "equipment.ozone_before_2005")
#equipment("ozone_systems", "system", "location", "substance")
#lead-in("2.1.2", "equipment.hcfc_before_2020")
#equipment("hcfc_systems", "system", "location", "substance")

#part("2.2", "engine.nox")
#lead-in("2.2.1", "engine.installed")
#let engine-lines = (
  ("model", engine => get(engine, "model")),
  ("serial_number", engine => get(engine, "serial_number")),
  ("use", engine => get(engine, "use")),
  ("power", engine => get(engine, "power_kw")),
  ("speed", engine => get(engine, "speed_rpm")),
  ("identical", engine => tick(get(engine, "identical_installed_on") != none)),
  ("identical_date", engine => day(get(engine, "identical_installed_on"))),
  ("converted", engine => day(get(engine, "converted_on"))),
  ("tier_1", engine => tick(get(engine, "tier_1"))),
  ("tier_2", engine => tick(get(engine, "tier_2"))),
  ("tier_3", engine => tick(get(engine, "tier_3"))),
  ("approved_method", engine => tick(get(engine, "approved_method"))),
)
#if rows("engines").len() == 0 { pad(left: 13mm, table(columns: 1fr, nothing)) }
#for group in rows("engines").enumerate(start: 1).chunks(4) {
  set text(0.88em)
  block(breakable: false, table(
    columns: (7mm, 53mm) + (1fr,) * group.len(),
    inset: (x: 1.5mm, y: 1.2mm),
    align: (x, _) => horizon + if x < 2 { left } else { center },
    fill: (x, y) => if x < 2 or y == 0 { tint },
    table.cell(colspan: 2, none),
    ..group.map(((number, _)) => text(fill: ink, strong(label-of("engine.number", number: number)))),
    ..engine-lines
      .enumerate(start: 1)
      .map(((number, (key, read))) => (
        str(number),
        label-of("engine." + key),
        ..group.map(((_, engine)) => shown(read(engine))),
      ))
      .flatten(),
  ))
}

#part("2.3", "equipment.sox")
#for (number, area, limit) in (("2.3.1", "outside", "0.50"), ("2.3.2", "inside", "0.10")) {
  lead-in(number, "equipment." + area + "_eca")
  question(number + ".1", "equipment.compliant_fuel", answer("fuel_" + area + "_eca"), limit: limit)
  question(number + ".2", "equipment.equivalent_means", answer("equivalent_" + area + "_eca"), limit: limit)
}
#question("2.3.3", "equipment.fuel_carried", answer("fuel_carried"))
#question("2.3.4", "equipment.sampling_points", answer("sampling_points"))
#question("2.3.5", "equipment.low_flashpoint", answer("low_flashpoint"))

#part("2.4", "equipment.voc")
#question("2.4.1", "equipment.vapour_collection", answer("vapour_collection"))
#question("2.4.2.1", "equipment.voc_plan", answer("voc_plan"))
#entry("2.4.2.2", "equipment.voc_plan_reference", answer("voc_plan_reference"))

#part("2.5", "equipment.incineration")
#for (number, key, standards) in (
  ("2.5.1", "from_2000", ("MEPC.76(40)", "MEPC.244(66)")),
  ("2.5.2", "before_2000", ("MEPC.59(33)", "MEPC.76(40)")),
) {
  lead-in(number, "equipment.incinerator_" + key)
  for (index, standard) in standards.enumerate(start: 1) {
    let met = answer("incinerators_" + key)
    let ticked = if met != none { standard in met }
    question(number + "." + str(index), "equipment.resolution", ticked, resolution: standard)
  }
}

#part("2.6", "equipment.equivalents")
#lead-in("", "equipment.equivalents_allowed")
#equipment("equivalents", "system", "equivalent", "approval")
#supplement-closing()
