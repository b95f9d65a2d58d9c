"""The chimney that a sizing offers: its dimensions, and a section through it."""

from collections.abc import Iterator

from solarchimney.design.design import Device
from solarchimney.energyplus.coupling.sections import sections_in
from solarchimney.report.html_page import Block, Grid, Heading
from solarchimney.report.section import Section, sections_without_building
from solarchimney.report.section_drawing import section_drawing
from solarchimney.report.wording import capitalised
from solarchimney.standalone.results_table import rooms_of
from solarchimney.studies.sizing.findings import Findings
from solarchimney.studies.sizing.page_answer import PageAnswer
from solarchimney.studies.sizing.space import Space, usual_spans
from solarchimney.studies.variation import Span

#: Shown beside the main sizes, although they were not varied.
_OF_NOTE = ("tilt", "azimuth", "material", "opening_area", "stack_height", "backdraught_damper")


def chimney_blocks(answer: PageAnswer, offered: Findings) -> Iterator[Block]:
    device, section = _as_it_stands(offered)
    yield Heading("The chimney" + ", with those changes" * (offered is not answer.found))
    if section and section.chimney == device.name:  # a section is of a room's first chimney
        yield section_drawing(section, answer.units)
    yield Grid(["Dimension", "Value", "Basis"], [*_dimensions(answer, offered, device)], "small")


def _as_it_stands(offered: Findings) -> tuple[Device, Section | None]:
    """With what it takes from its building, or from the other chimneys of its room."""
    problem, settings, zone = offered.problem, offered.best.settings, next(iter(offered.served))
    if problem.building is not None:
        coupling = problem.study(settings).coupling
        device = next(p.device for p in coupling.chimneys if p.device.name == problem.name)
        return device, sections_in(coupling).get(zone)
    design = problem.design_with(settings)
    chimneys = sorted(rooms_of(design)[zone], key=lambda device: device.name != problem.name)
    return chimneys[0], sections_without_building(design, {zone: chimneys}).get(zone)


def _dimensions(answer: PageAnswer, offered: Findings, device: Device) -> Iterator[list[str]]:
    problem, units, settings = offered.problem, answer.units, device.model.settings
    varied, own = Space(problem.device, problem.varied).varied, problem.device.model
    is_on_a_surface = problem.building is not None and problem.device.surface is not None
    before = answer.found.problem.device.model.settings
    # An airflow network has the room's openings.
    has_opening = "opening_area" in device.model.given and device.chimney.link is None
    noted = [key for key in _OF_NOTE if key in settings and (has_opening or key != "opening_area")]
    for key in dict.fromkeys([*varied, *usual_spans(device), *noted]):
        quantity, basis = answer.quantity(key), "As given" if key in own.given else "Default"
        if isinstance(variation := varied.get(key), Span):
            basis = f"Sized, {answer.bounds(key, variation)}"
        elif variation:
            basis = f"Chosen from {answer.bounds(key, variation)}"
        elif own.settings[key] != before[key]:
            basis = f"Changed from {quantity.text(before[key], units)}"
        elif settings[key] != own.settings[key] or (key == "azimuth" and is_on_a_surface):
            basis = "From the room" if key == "opening_area" else "From the building"
        yield [capitalised(quantity.words), quantity.text(settings[key], units), basis]
