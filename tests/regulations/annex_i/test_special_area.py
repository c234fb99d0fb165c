from datetime import date

import pytest

from regulations.annex_i.special_area import BOUNDARY, in_special_area
from regulations.reasons import Refusal


def inside(position, on=date(2027, 1, 1)):
    return in_special_area(*position, on).applies


LEGS = {
    "France to 6°25′W": ((48.46, -5.8), (48.44, -5.8)),
    "to 49°52′N 7°44′W": ((49.16, -7.04), (49.16, -7.10)),
    "to 50°30′N 12°W": ((50.20, -9.867), (50.17, -9.867)),
    "along 12°W": ((53.5, -11.99), (53.5, -12.01)),
    # The rhumb line crosses 7°30′W at 59°21.7′N.
    "to 62°N 3°W": ((59.35, -7.5), (59.37, -7.5)),
    "along 62°N": ((61.99, 1.0), (62.01, 1.0)),
    "the Skaw to Sweden": ((57.75, 11.2), (57.74, 11.2)),
}


@pytest.mark.parametrize("leg", LEGS)
def test_each_leg_has_the_area_on_one_side_only(leg):
    assert [inside(position) for position in LEGS[leg]] == [True, False]


INSIDE = {
    "Skagerrak": (58.0, 9.5),
    "Tannis Bay": (57.63, 10.2),
    "off Gammel Skagen": (57.74, 10.48),
    "Jammer Bay": (57.3, 9.4),
    "Oslofjord": (59.85, 10.65),
    "Byfjorden at Uddevalla": (58.34, 11.88),
    "Sognefjord": (61.15, 7.3),
    "Elbe at Hamburg": (53.54, 9.95),
    "North Sea": (56, 3),
    "Dover Strait": (51, 1.5),
    "Channel": (49.8, -3.5),
    "Bay of Saint-Brieuc": (48.56, -2.7),
    "Bay of Mont-Saint-Michel": (48.66, -1.6),
    "Bay of the Seine": (49.4, -0.3),
    "Irish Sea": (53.7, -5),
    "Celtic Sea": (50.8, -7.5),
}
OUTSIDE = {
    "Kattegat": (57.0, 11.3),
    "Skagen roads": (57.70, 10.62),
    "Ålbæk Bay": (57.6, 10.47),
    "off Gothenburg": (57.65, 11.7),
    "Vejle Fjord": (55.7, 9.6),
    "Flensburg Fjord": (54.82, 9.45),
    "Eckernförde Bay": (54.46, 9.86),
    "Kiel Fjord": (54.35, 10.16),
    "Bay of Lübeck": (54.05, 10.85),
    "Baltic": (58, 20),
    "Gulf of Bothnia": (61.5, 18),
    "Biscay": (46, -4),
    "Iroise Sea": (48.25, -4.9),
    "Brest roads": (48.34, -4.45),
    "Faroe Bank": (61, -8.5),
    "Geirangerfjord": (62.1, 7.1),
    "the South Atlantic": (-56, 3),
    "the pole": (90, 0),
    "the date line": (56, -180),
}


@pytest.mark.parametrize("water", INSIDE | OUTSIDE)
def test_the_closing_line_over_land_leaves_each_water_on_its_side(water):
    assert inside((INSIDE | OUTSIDE)[water]) is (water in INSIDE)


def test_the_boundary_itself_is_inside_but_not_its_prolongation():
    assert all(map(inside, [*BOUNDARY, (62, 0), (53, -12), (48.45, -6), (57 + 44.8 / 60, 11)]))
    assert not any(map(inside, [(62, -3.01), (56.51, -12), (48.45, -6.5), (50.5, -12.01)]))


def test_it_is_a_special_area_from_1_february_1999():
    assert [inside((56, 3), date(1999, *day)) for day in ((1, 31), (2, 1))] == [False, True]


@pytest.mark.parametrize("position", [(90.1, 0), (0, -180.1), (float("nan"), 0)])
def test_a_position_off_the_globe_is_refused(position):
    with pytest.raises(Refusal, match="lies from"):
        inside(position)
