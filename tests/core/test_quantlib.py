"""Seeded random bonds against QuantLib, where the conventions mean the same."""

import random
from datetime import date, timedelta

import pytest
import QuantLib as ql

from bondstudio.api import price_bond
from bondstudio.core.calendars import add_business_days
from tests.peer import peer_date, peer_figures, random_bond


@pytest.mark.parametrize("shape", ["regular", "first", "last", "both"])
@pytest.mark.parametrize("day_count", ["ACT/ACT", "30/360", "30E/360"])
def test_random_bonds(day_count, shape):
    chance = random.Random(f"{day_count} {shape}")
    for _ in range(100):
        terms = random_bond(chance, day_count, shape)
        ours, theirs = price_bond(**terms), peer_figures(**terms)
        assert ours.accrued == pytest.approx(theirs["accrued"], abs=1e-7), terms
        assert ours.yield_ == pytest.approx(theirs["yield_"], abs=1e-6), terms
        for risk in ("macaulay_duration", "modified_duration", "convexity"):
            assert getattr(ours, risk) == pytest.approx(theirs[risk], rel=1e-7), terms


@pytest.mark.parametrize(
    ("name", "peer"),
    [
        ("sifma", ql.UnitedStates(ql.UnitedStates.GovernmentBond)),
        ("london", ql.UnitedKingdom(ql.UnitedKingdom.Exchange)),
        ("target", ql.TARGET()),
    ],
)
def test_business_day_settlement(name, peer):
    chance = random.Random(name)
    for _ in range(1500):
        day, lag = date(2005, 1, 1) + timedelta(chance.randrange(10_200)), chance.randint(1, 5)
        ours = add_business_days(day, lag, name)
        assert peer_date(ours) == peer.advance(peer_date(day), lag, ql.Days), (day, lag)
