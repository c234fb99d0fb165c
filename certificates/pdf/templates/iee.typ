// The IEE certificate and its supplement (appendix VIII, with the EEXI sections of today's form).
#import "forms.typ": *
#show: form.with("iee.title")

#opening("iee.title")
#authority()
#particulars()
#certifies("iee.surveyed", "iee.complies")
#facts(long-labels: true, (label-of("common.survey_completed"), day(data.survey_completed_on)))
#sentence("iee.no_expiry")
#closing()

#let record = data.at("supplement", default: (:))
#let asked(number, key, ..values) = {
  question(number, "iee." + key, get(record.at("boxes", default: (:)), number), ..values)
}
#let written(number) = get(record.at("entries", default: (:)), number)
#let index(number, key, numbered: true) = entry(if numbered { number }, "iee." + key, {
  if written(number) != none [#written(number) #text(0.85em, weight: "regular", label-of("iee.unit"))]
})
#let reasons(number, regulation, ..keys) = for (n, key) in keys.pos().enumerate(start: 1) {
  asked(number + "." + str(n), key, regulation: regulation)
}
#let technical-file(number, key) = {
  part(number, "iee." + key + "_file")
  asked(number + ".1", key + "_file_attached")
  entry(number + ".2", "iee.file_number", written(number + ".2"))
  entry(number + ".3", "iee.file_date", day(written(number + ".3")))
}

#supplement-opening("iee.supplement", "iee.record")
#part("1", "ship.particulars")
#entry("1.1", "ship.name", ship("name"))
#entry("1.2", "ship.imo", ship("imo"))
#entry("1.3", "ship.contract_date", day(ship("contract_date")))
#entry("1.4", "ship.gross_tonnage", ship("gross_tonnage"))
#entry("1.5", "ship.deadweight", ship("deadweight"))
// Of several types that she fits, the one with the lowest required index.
#let kind = if written("1.6") != none { written("1.6") } else { ship("ship_type") }
#entry("1.6", "ship.type", if kind not in (none, "") { label-of("ship_type." + kind) })

#part("2", "iee.propulsion")
#for (n, key) in ("diesel", "diesel_electric", "turbine", "hybrid", "other").enumerate(start: 1) {
  asked("2." + str(n), "propulsion_" + key)
}

#part("3", "iee.attained_eedi_heading")
#asked("3.1", "eedi_calculated")
#index("3.1", "attained_eedi", numbered: false)
#lead-in("3.2", "iee.eedi_not_calculated")
#reasons("3.2", "22", "not_new", "propulsion_exempt", "waived", "type_exempt")

#part("4", "iee.required_eedi")
#index("4.1", "required_eedi")
#lead-in("4.2", "iee.eedi_not_required")
#reasons("4.2", "24", "not_new", "propulsion_exempt", "waived", "type_exempt", "too_small")

#part("5", "iee.attained_eexi")
#asked("5.1", "eexi_calculated")
#index("5.1", "attained_eexi", numbered: false)
#lead-in("5.2", "iee.eexi_not_calculated")
#reasons("5.2", "23", "propulsion_exempt", "type_exempt")

#part("6", "iee.required_eexi")
#index("6.1", "required_eexi")
#lead-in("6.2", "iee.eexi_not_required")
#reasons("6.2", "25", "propulsion_exempt", "type_exempt", "too_small")

#part("7", "iee.seemp")
#asked("7.1", "seemp_on_board")

#technical-file("8", "eedi")
#technical-file("9", "eexi")
#asked("9.4", "eedi_serves")
#supplement-closing()
