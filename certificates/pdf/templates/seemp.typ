// The confirmation of compliance for SEEMP Part II (regulation 5.4.5) or Part III (5.4.6).
#import "forms.typ": *
#let key(name) = "seemp.part_" + str(data.part) + "_" + name
#show: form.with(key("title"))

#opening(key("title"))
#authority()
#particulars()
#certifies(key("plan"), key("complies"), title: "seemp.confirms")
#facts(
  (label-of("seemp.revision"), get(data, "revision")),
  (label-of("seemp.verified_on"), day(get(data, "verified_on"))),
  ..if get(data, "years") not in (none, "") { ((label-of("seemp.years"), data.years),) },
)
#sentence("seemp.keep_on_board")
#closing()
