"""CAP messages and a table of cells for the tests, and judging a scenario against them."""

from flows import FlowTest

NAMESPACE = "urn:oasis:names:tc:emergency:cap:1.2"


def block(text="Flood", language="en", more="", area=""):
    return (f"<info><language>{language}</language>{more}\n<instruction>{text}</instruction>\n"
            f"<area>{area}</area></info>\n")


def at(seconds):
    return f"2030-05-17T14:{seconds // 60:02}:{seconds % 60:02}+02:00"


def expires(seconds):
    return f"<expires>{at(seconds)}</expires>"


def message(kind, name, seconds, blocks="", references=""):
    return (f'<alert xmlns="{NAMESPACE}"><identifier>{name}</identifier><sender>cbe</sender>\n'
            f"<sent>{at(seconds)}</sent><status>Test</status><msgType>{kind}</msgType>"
            f"<references>{references}</references>\n{blocks}</alert>\n")


def alert(*blocks, name="a", seconds=0):
    return message("Alert", name, seconds, "".join(blocks) or block())


def update(seconds, *blocks):
    return message("Update", f"u{seconds}", seconds, "".join(blocks), f"cbe,a,{at(0)}")


def cancel(seconds, blocks=""):
    return message("Cancel", f"c{seconds}", seconds, blocks, f"cbe,a,{at(0)}")


def strip(first, last):
    """A polygon around those sites of TABLE."""
    west, east = first / 10 - 0.03, last / 10 + 0.03
    return f"<polygon>9.9,{west:.2f} 9.9,{east:.2f} 10.1,{east:.2f} 10.1,{west:.2f}</polygon>"


# Nine sites in a row, 11 km apart. Each has the cell of its number, and three share a TAC.
TABLE = "site,cell,tac,latitude,longitude,radius,mme\n" + "".join(
    f"Mast {n},001-01:{n},{(n + 2) // 3},10,0.{n},2,198.51.100.{1 if n < 7 else 2}\n"
    for n in range(1, 10))


class CapTest(FlowTest):
    def cap(self, *messages):
        """The arguments that give these messages, and no earlier ones."""
        paths = [self.write(f"{index}.xml", text) for index, text in enumerate(messages)]
        return [word for path in paths for word in ("--cap", path.name)]

    def network(self, table=TABLE):
        return "-o", f"network:{self.write('cells.csv', table).name}"
