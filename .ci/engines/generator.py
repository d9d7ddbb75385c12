"""Seeded random knowledge bases, with some facts in the file and some in tables."""

from random import Random

from cases import Case, Table

CLASSES = ["A", "B", "C", "D", "E"]
PROPERTIES = ["r", "s", "t"]
INDIVIDUALS = ["a", "b", "c"]
DIAMONDS = ["past", "future", "ever", "between", "between[3]"]

MAPPINGS = {
    "types.csv": "{X} Type {CODE} at {LO}..{HI}",
    "successors.csv": "{X} Type r some {CODE} at {LO}..{HI}",
    "edges.csv": "{X} s {Y} at {LO}..{HI}",
    "levels.csv": "{X} level = {VALUE} at {LO}",
}


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = Random(seed)

    def pick(self, options: list[str]) -> str:
        return self.random.choice(options)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def expression(self, depth: int = 2) -> str:
        if depth == 0 or self.chance(0.5):
            return self.pick(CLASSES)
        if self.chance(0.4):
            return f"({self.expression(depth - 1)} and {self.expression(depth - 1)})"
        return f"({self.pick(PROPERTIES)} some {self.expression(depth - 1)})"

    def axiom(self) -> str:
        one, other, third = self.random.sample(PROPERTIES, 3)
        name = self.pick(CLASSES)
        weighted = {
            f"{name} SubClassOf {self.expression()}": 12,
            f"{self.expression()} SubClassOf {name}": 5,
            f"{name} EquivalentTo {self.expression()}": 2,
            f"{self.pick(DIAMONDS)} {self.expression(1)} SubClassOf {name}": 5,
            f"{one} SubPropertyOf {other}": 2,
            f"{self.pick(DIAMONDS)} {one} SubPropertyOf {other}": 1,
            f"{one} o {other} SubPropertyOf {third}": 0.5,
            f"{one} Domain {name}": 1,
            f"{one} Range {name}": 1,
            f"{name} DisjointWith {self.expression(1)}": 0.3,
            f"{name} SubClassOf {one} value a": 0.3,
            f"Reflexive: {one}": 0.3,
            "a SameAs b": 0.3,
        }
        return self.random.choices(list(weighted), list(weighted.values()))[0]

    def period(self) -> list[str]:
        start = self.random.randrange(12)
        end = start + self.random.choice([0, 0, 1, 2, 5])
        if self.chance(0.2):
            return self.random.choice([["", str(end)], [str(start), ""]])
        return [str(start), str(end)]

    def fact(self) -> str:
        about = self.pick([f"Type {self.expression()}", f"{self.pick(PROPERTIES)} {self.pick(INDIVIDUALS)}"])
        when = "" if self.chance(0.15) else " at " + "..".join(self.period())
        return f"{self.pick(INDIVIDUALS)} {about}{when}"

    def table(self, file: str) -> Table:
        def row() -> list[str]:
            individuals = [self.pick([*INDIVIDUALS, "d"]) for _ in range(2)]
            code = self.pick([*CLASSES, "Unknown1", "Unknown2"])
            return [*individuals, code, str(self.random.randrange(4)), *self.period()]

        return Table(file, ["X", "Y", "CODE", "VALUE", "LO", "HI"], [row() for _ in range(self.random.randint(2, 9))])

    def pattern(self, head: list[str]) -> str:
        terms = [self.pick(head) if head else self.pick(INDIVIDUALS)]
        atoms = []
        for variable in ["?y", "?z"][: self.random.choice([0, 1, 1, 2])]:
            ends = [self.pick(terms), self.pick([variable] * 5 + [*terms, *head, "b"])]
            terms.append(ends[1])
            if self.chance(0.15):
                ends.reverse()
            atoms.append(f"{self.pick(PROPERTIES)}({', '.join(ends)})")
            if self.chance(0.15):
                atoms.append(f"not {self.pick(PROPERTIES)}({', '.join(ends)})")
        if not atoms or self.chance(0.5):
            atoms.append(f"{self.pick(CLASSES)}({terms[-1]})")
        if self.chance(0.5):
            atoms.append(f"not {self.pick(CLASSES)}({self.pick(terms)})")
        return "{ " + ", ".join(atoms) + " }"

    def window(self, lowest: int) -> str:
        start = self.random.randint(lowest, 3)
        end = "inf" if self.chance(0.2) else start + self.random.randrange(5)
        return f"[{'-inf' if lowest < 0 and self.chance(0.2) else start},{end}]"

    def formula(self, head: list[str], depth: int) -> str:
        if depth == 0 or self.chance(0.15):
            subject = self.pick(head or INDIVIDUALS)
            comparison = f"{{ level({subject}) {self.pick(['<', '>=', '=', '!='])} {self.pick(['2', 'now - 4'])} }}"
            others = [comparison, f"latest[3] {comparison}", "during[2,8]", f"{{ saved({subject}) }}"]
            return self.pick(others) if self.chance(0.25) else self.pattern(head)

        part = self.formula(head, depth - 1)
        if self.chance(0.4):
            infix = self.pick(["and", "or", "and not", f"until{self.window(0)}", f"since{self.window(0)}"])
            return f"({part} {infix} {self.formula(head, depth - 1)})"
        count = self.random.randint(2, 4)
        windowed = [f"{word}{self.window(-4)}" for word in ["sometime", "always", f"atleast {count} in "]]
        plain = ["not", "not", "first", self.pick(["next", "previous"]), self.pick(DIAMONDS)]
        return f"{self.pick(windowed + plain)} {part}"

    def query(self) -> str:
        head = self.random.choice([[], ["?x"], ["?x"], ["?x"], ["?x", "?w"]])
        return f"q({', '.join(head)}) := {self.formula(head, self.random.randint(0, 3))}"


def case(seed: int) -> Case:
    generator = Generator(seed)
    files = [file for file in MAPPINGS if generator.chance(0.5)]
    lines = [
        "Time: integer",
        f"Class: {', '.join(CLASSES)}",
        f"Property: {', '.join(PROPERTIES)}",
        f"Individual: {', '.join(INDIVIDUALS)}",
        "a level = 1 at 5",
        f"saved(?x) := {generator.pick(DIAMONDS)} {generator.pattern(['?x'])}",
        *(generator.axiom() for _ in range(generator.random.randint(3, 8))),
        *(generator.fact() for _ in range(generator.random.randint(2, 8))),
        *(f'From "{file}": {MAPPINGS[file]}' for file in files),
    ]
    queries = [generator.query() for _ in range(2)]
    return Case(f"random-{seed}", "\n".join(lines), queries, [generator.table(file) for file in files], True)
