import pytest

from kappa_xl.grid.cells import column_letters
from kappa_xl.sheet import call


@pytest.fixture(params=["cells", "calc"])
def formula(request):
    """Calls a function with ranges, and gives its result (of this size, in Calc) and KAPPA_WHY's."""
    if request.param == "cells":
        return lambda name, *given, size=None: (call(name, *given), call("KAPPA_WHY", name, *given))
    calc = request.getfixturevalue("calc")

    def in_calc(name, *given, size=None):
        calc.open()
        texts = []
        for place, rows in enumerate(given):
            top = 200 * place + 101
            if isinstance(rows, list):
                calc.write(f"A{top}", rows)
                texts.append(f"A{top}:{column_letters(len(rows[0]) - 1)}{top + len(rows) - 1}")
            else:
                texts.append("" if rows is None else repr(rows).replace("'", '"'))
        area = f"A2:{column_letters(size[1] - 1)}{size[0] + 1}" if size else "A2"
        result = calc.enter(area, f"={name}({';'.join(texts)})")
        return result if size else result[0][0], calc.enter("A1", f'=KAPPA_WHY("{name}";{";".join(texts)})')[0][0]

    return in_calc
