"""Cost, carbon and payback, worked by hand from given meters."""

import pandas as pd
import pytest

from solarchimney.design.reader import read_design
from solarchimney.errors import InputError
from solarchimney.report import energy_text
from solarchimney.report.display_units import SI
from solarchimney.results.energy import Totals, add_energy
from solarchimney.results.savings import add_savings
from support import design

YEAR = [(day.month, day.day) for day in pd.date_range("2021-01-01", "2021-12-31")]
#: kWh of cooling by electricity and of heating by gas.
USE = {"with_chimney": (4000, 2400), "plain_stack": (4400, 2600), "without_chimney": (5000, 2000)}
PRICES = {"electricity": 0.2, "natural_gas": 0.05}
CHIMNEY = design(zone="A", length=4, width=2, tilt=90)
PRICED = CHIMNEY | {"prices": PRICES, "costs": {"fixed": 100, "per_area": 100}}


def summary_of(content, use=USE, days=YEAR, copies=None, more=None):
    cases = {}
    for side, (cooling, heating) in use.items():
        cases[side] = Totals({("unmet_hours", job): 0 for job in ("heating", "cooling")})
        for fuel, job, kwh in (
            ("Electricity", "Cooling", cooling),
            ("NaturalGas", "Heating", heating),
        ):
            cases[side] |= {("energy_kwh", fuel): kwh, ("end_uses_kwh", fuel, job): kwh}
            cases[side] |= {("zones", zone, job.lower()): 0 for zone in copies or "A"}
        cases[side] |= (more or {}).get(side, {})
    zones = {
        zone: {"multiplier": count} | {side: {} for side in use}
        for zone, count in (copies or {"A": 1}).items()
    }
    summary, checked = {"zones": zones, "warnings": []}, read_design(content)
    add_energy(summary, cases, days)
    add_savings(summary, checked, [(device.zone, device) for device in checked.devices])
    return summary


def savings(*arguments, against="without_chimney", **options):
    return summary_of(*arguments, **options)["building"]["savings"][against]


def test_the_heating_penalty_is_taken_off_the_cooling_gain():
    summary = summary_of(PRICED | {"emission_factors": {"Electricity": 0.1, "NaturalGas": 0.3}})
    saved = summary["building"]["savings"]["without_chimney"]
    assert (saved["cost"], saved["carbon_kg"]) == pytest.approx((200 - 20, 100 - 120))
    assert saved["payback_years"] == pytest.approx(900 / 180)
    text = " ".join(energy_text.sentences(summary, SI))
    assert (
        "Heating takes 400 kWh more natural gas. Cooling takes 1,000 kWh less electricity." in text
    )
    assert "saves 180.00 and adds 20.0 kg" in text
    assert summary["warnings"] == []


def test_a_fans_saving_is_in_the_headline_and_a_trifle_is_not():
    more = {
        side: {
            ("end_uses_kwh", "Electricity", "Fans"): fans,
            ("end_uses_kwh", "Electricity", "Pumps"): pumps,
        }
        for side, fans, pumps in zip(USE, (700, 700, 1000), (49, 49, 50), strict=True)
    }
    text = " ".join(energy_text.sentences(summary_of(PRICED, more=more), SI))
    assert "Fans take 300 kWh less electricity." in text
    assert "Pumps" not in text


def test_the_glazing_pays_back_only_against_a_plain_stack_whose_cost_is_given():
    saved = savings(PRICED, against="plain_stack")
    assert (saved["cost"], saved["payback_years"]) == (pytest.approx(80 + 10), None)
    assert saved["why_no_payback"] == ["the design gives no [costs.plain_stack]"]
    both = PRICED | {"costs": PRICED["costs"] | {"plain_stack": {"per_height": 90}}}
    assert savings(both, against="plain_stack")["payback_years"] == pytest.approx((900 - 360) / 90)


@pytest.mark.parametrize(
    ("content", "options", "why"),
    [
        (PRICED, {"days": YEAR[1:]}, "each day of the year"),
        (PRICED, {"days": YEAR + YEAR[180:190]}, "each day of the year"),
        (PRICED, {"days": YEAR[:182] + YEAR[:183]}, "each day of the year"),
        (CHIMNEY | {"prices": PRICES}, {}, "no [costs]"),
        (PRICED | {"costs": {"plain_stack": {"fixed": 1}}}, {}, "no [costs]"),
        (PRICED | {"prices": {}}, {}, "no [prices]"),
        (PRICED | {"prices": {"electricity": 0.2}}, {}, "lacks natural_gas"),
        (PRICED | {"prices": {"electricity": 0.1, "natural_gas": 0.25}}, {}, "saves no money"),
    ],
)
def test_where_there_is_no_payback_the_reason_is_given(content, options, why):
    saved = savings(content, **options)
    (reason,) = saved["why_no_payback"]
    assert (saved["payback_years"], why in reason) == (None, True)


def test_two_years_and_a_leap_day_give_the_payback_of_their_mean():
    assert savings(PRICED, days=[*YEAR, (2, 29), *YEAR])["payback_years"] == pytest.approx(10)


def test_a_fuel_needs_a_price_only_if_it_changes():
    only_electricity = PRICED | {"prices": {"electricity": 0.2}}
    summary = summary_of(only_electricity)
    assert summary["building"]["savings"]["without_chimney"]["cost"] is None
    assert "lacks natural_gas" in summary["warnings"][0]
    steady = {side: (cooling, 2000) for side, (cooling, _) in USE.items()}
    assert savings(only_electricity, steady)["cost"] == pytest.approx(200)


def test_an_ideal_load_is_not_priced_or_named_as_its_meter():
    loads = {side: {("ideal_loads_kwh", "NaturalGas", "Heating"): u[1]} for side, u in USE.items()}
    summary = summary_of(PRICED, more=loads)
    assert "lacks ideal_heating" in summary["warnings"][0]
    assert "400 kWh more ideal load, which is not fuel" in energy_text.sentences(summary, SI)[0]
    priced = PRICED | {"prices": PRICES | {"ideal_heating": 0.1}}
    assert savings(priced, more=loads)["cost"] == pytest.approx(200 - 40)


def test_the_pads_water_is_priced_or_said_to_be_left_out():
    water = {"with_chimney": {("inlet_water_m3",): 10}}
    assert "water" in summary_of(PRICED, more=water)["warnings"][0]
    assert savings(PRICED | {"prices": PRICES | {"water": 3}}, more=water)["cost"] == pytest.approx(
        150
    )


def test_each_copy_has_its_chimneys_which_share_one_opening():
    pair = [CHIMNEY["chimney"][0] | {"name": name, "opening_area": 2} for name in "ab"]
    content = {"chimney": pair, "costs": {"fixed": 100, "per_opening_area": 10}}
    built = summary_of(content, copies={"A": 3})["building"]["investment"]
    assert built["with_chimney"] == pytest.approx(3 * (2 * 100 + 2 * 10))


def test_a_shaft_is_costed_once_with_the_opening_of_each_room():
    shaft = design(zone="A", length=9, opening_area=2, branch=[{"zone": "B", "opening_area": 0.5}])
    content = shaft | {"costs": {"fixed": 100, "per_opening_area": 10}, "prices": PRICES}
    built = summary_of(content, copies={"A": 2, "B": 2})["building"]["investment"]
    assert built["with_chimney"] == pytest.approx(2 * (100 + 2.5 * 10))
    assert "different multipliers" in savings(content, copies={"A": 1, "B": 4})["why_no_payback"][0]


@pytest.mark.parametrize(("hours", "warned"), [(0.4, False), (12, True)])
def test_a_saving_with_more_unmet_hours_gets_a_warning(hours, warned):
    summary = summary_of(PRICED, more={"with_chimney": {("zones", "A", "cooling"): hours}})
    notes, said = summary["warnings"], " ".join(energy_text.sentences(summary, SI))
    assert any("cooling in A from 0.0 to 12.0 h" in note for note in notes) == bool(notes) == warned
    assert ("cooling set point is missed for 12.0 more" in said) == warned


def test_a_price_for_a_therm_is_doubted():
    (note,) = summary_of(PRICED | {"prices": {"electricity": 0.15, "natural_gas": 1.2}})["warnings"]
    assert "natural_gas is 8.0 times as dear" in note


def test_each_mistake_in_the_tables_is_reported_with_its_line(tmp_path):
    (tmp_path / "d.toml").write_text(
        '[[chimney]]\ntype = "single_channel"\n[prices]\nelectricity = "0.2"\nnatral_gas = 1\n'
        "[emission_factors]\nelectricity = 380\n[costs.plain_stack]\nfixed = -1\n"
    )
    with pytest.raises(InputError) as refusal:
        read_design(tmp_path / "d.toml")
    for problem in (
        "line 4: electricity must be a number",
        'line 5: "natral_gas" is not a key of [prices]. Did you mean "natural_gas"?',
        "line 7: electricity must be from 0 to 5 kg/kWh",
        "line 9: fixed must be from 0",
    ):
        assert problem in str(refusal.value)
