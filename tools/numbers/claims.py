"""Find the numbers that prose claims: decimals, percentages and numbers over 20."""

import re
from dataclasses import dataclass
from decimal import Decimal

NOT_RESULTS = re.compile(
    r"\[[^\]]*\]\([^)]*bibliography\.md[^)]*\)|\]\([^)]*\)|https?://\S+"  # citations and addresses
    r"|\b(Figure|Exercise|Solution|Check yourself|Table|Chapter"
    r"|Equation|Eq\.|Eqs\.|no\.|nos\.|pp?\.)s?\s"
    r"\d+(\.\d+)?((, |–| and | to )\d+(\.\d+)?)*"
    r"|(?<![\d.,−-])(19(?!00)\d\d|20(?!00)[012]\d)(–\d\d)?(?![\d%]|[.,]\d)"  # years
    r"|\b95%(?=( \S+){0,2} \[?(confidence|interval|CI|limit))"  # the usual level
    r"|\\[a-zA-Z]+"  # TeX commands, which a digit may follow
)
PROSE_NUMBER = re.compile(
    r"(?P<minus>(?<![\w)}%|])[−-])?(?<![\w.])"
    r"(?P<digits>(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|\.\d+)"
    r"(?:(?:e|\s*×\s*10\^?\{?)(?P<power>[−-]?\d+)\}?|(?P<unit>%| per cent| million| billion))?"
)
UNITS = {None: (0,), "%": (0, -2), " per cent": (0, -2), " million": (6,), " billion": (9,)}
SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


@dataclass(frozen=True)
class Claim:
    number: str  # as the metadata spells it: "-0.25", "71%", "4.7e-22"
    value: Decimal
    powers: tuple[int, ...]  # of ten, by which the value may be meant
    words: str  # the prose on either side

    def agrees(self, value: Decimal) -> bool:
        """Whether the value rounds to this claim. One that is halfway may round either way."""
        half = Decimal(5).scaleb(int(self.value.as_tuple().exponent) - 1)
        return any(abs(value.scaleb(-power) - self.value) <= half for power in self.powers)


def plain(text: str) -> str:
    """Prose with its numbers out of TeX and superscripts."""
    for tex, character in (("{,}", ","), (r"\%", "%"), (r"\times", "×")):
        text = text.replace(tex, character)
    text = re.sub("(?<=10)[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: "^" + m[0].translate(SUPERSCRIPTS), text)
    return re.sub(r"×(\s*10)(?!\^)", r"by \1", text)  # "30 × 100" is no power of ten


def read(match: re.Match[str], text: str) -> Claim:
    signed = ("-" if match["minus"] else "") + match["digits"]
    power = int(match["power"].replace("−", "-")) if match["power"] else None
    unit = match["unit"] or ""
    return Claim(
        number=signed + unit if power is None else f"{signed}e{power}",
        value=Decimal(signed.replace(",", "")),
        powers=UNITS[match["unit"]] if power is None else (power,),
        words=" ".join(text[max(match.start() - 45, 0) : match.end() + 25].split()),
    )


def claims(text: str) -> list[Claim]:
    text = plain(text)
    blanked = NOT_RESULTS.sub(lambda match: " " * len(match[0]), text)
    found = [read(match, text) for match in PROSE_NUMBER.finditer(blanked)]
    return [c for c in found if "." in c.number or c.powers != (0,) or abs(c.value) > 20]


def spelling(number: object) -> str:
    """The one spelling of a number that an author may have copied from the prose."""
    match = PROSE_NUMBER.fullmatch(plain(str(number)).strip())
    return read(match, "").number if match else str(number)
