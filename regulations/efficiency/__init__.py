"""Chapter 4 and regulation 5.4: EEDI, EEXI, SEEMP and the IEE certificate.

Paragraphs are numbered as in the 2021 revision of Annex VI, MEPC.328(76).
"""
