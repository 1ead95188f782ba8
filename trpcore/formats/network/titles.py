"""The usual titles of columns and attributes, as `title_key` spells them, with the best first."""

_PLACES = ("side", "location", "standort", "extremo", "extremite", "sitio", "nodo", "device")


def _link_end_titles(words: str, letters: str) -> list[str]:
    """Return the column titles that may name one end of a link.

    Args:
        words: Words for that end, separated by spaces. "from" gives "fromid", "fromnode" and so on.
        letters: Characters for that end. "a1" gives "nodea", "aend", "node1" and so on.
    """
    titles = [word + tail for word in words.split() for tail in ("id", "", "node", "site", "city")]
    for letter in letters:
        titles += [f"side{letter}site"]
        titles += [f"node{letter}", f"site{letter}", f"city{letter}", f"end{letter}"]
        titles += [f"{letter}end", f"{letter}node", f"{letter}site"]
        titles += [f"{letter}end{tail}" for tail in ("site", "node", "name", "id")]
        titles += [f"{word}{letter}" for word in _PLACES] + [f"{letter}{word}" for word in _PLACES]
        titles += [f"termination{letter}{tail}" for tail in ("site", "")]
        titles += [f"side{letter}device"]
    return titles


def _length_titles(*units: str) -> list[str]:
    """Return the titles for a length in these units."""
    words = "length distance dist fibrelength fiberlength cablelength routelength spanlength "
    words += "longueur longitud distancia comprimento lunghezza lange laenge lengte długosc delka"
    words += " strecke entfernung afstand distanza"
    return [word + unit for unit in units for word in words.split()]


NODE_TITLES = {
    "id": [
        "id",
        "nodeid",
        "siteid",
        "node",
        "site",
        "code",
        "sitecode",
        "nodecode",
        "codigo",
        "codice",
        "kennung",
    ],
    "name": [
        "label",
        "name",
        "nodename",
        "sitename",
        "city",
        "nombre",
        "nom",
        "nome",
        "naam",
        "nazwa",
        "nazev",
        "navn",
        "namn",
        "standort",
        "bezeichnung",
    ],
    "longitude": [
        "longitude",
        "lon",
        "lng",
        "long",
        "longitudedeg",
        "londeg",
        *("longitud", "longitudine", "langengrad", "laengengrad", "lange", "laenge"),
        *("geogrlange", "geografischelange", "lengtegraad", "lengdegrad", "længdegrad"),
        *("długosc", "długoscgeograficzna", "zemepisnadelka", "pituusaste", "долгота"),
    ],
    "latitude": [
        "latitude",
        "lat",
        "latitudedeg",
        "latdeg",
        *("latitud", "latitudine", "breitengrad", "breite", "geogrbreite"),
        *("geografischebreite", "breedtegraad", "breddegrad", "szerokosc"),
        *("szerokoscgeograficzna", "zemepisnasirka", "leveysaste", "широта"),
    ],
    "x": [
        "x",
        "xkm",
        "posx",
        "xcoord",
        "xcoordinate",
        "xm",
        "easting",
        "utmx",
        "utme",
        "rechtswert",
        "ostwert",
    ],
    "y": [
        "y",
        "ykm",
        "posy",
        "ycoord",
        "ycoordinate",
        "ym",
        "northing",
        "utmy",
        "utmn",
        "hochwert",
        "nordwert",
    ],
    "subscribers": [
        *("subscribers", "subscribercount", "subs", "customers", "homesconnected", "homespassed"),
        *("premises", "households", "population", "inhabitants"),
    ],
    "gateway": ["gateway", "isgateway", "uplink", "headend"],
    "estimated": ["estimated"],
    "battery_hours": [
        word + unit
        for word in ("battery", "batteries", "batteryruntime", "batterybackup", "autonomy")
        for unit in ("hours", "h", "hrs")
    ],
}

LINK_TITLES = {
    "id": ["linkid", "edgeid", "id", "link", "spanid", "span"],
    "source": [
        *_link_end_titles("source from src origin start", "a1"),
        *("origen", "origem", "origine", "desde", "depart", "von", "van", "od", "fra"),
    ],
    "target": [
        *_link_end_titles("target to dst dest destination end", "bz2"),
        *("destino", "destinazione", "hasta", "arrivee", "nach", "bis", "naar", "do", "til"),
    ],
    "length_km": [*_length_titles("km"), "km"],
    "length_m": [*_length_titles("m", "meters", "metres"), "metres", "meters"],
    "length_miles": [*_length_titles("miles", "mi"), "miles"],
    "length_feet": [*_length_titles("ft", "feet"), "feet", "footage"],
    "length": [*_length_titles(""), "weight"],
    "capacity": ["capacity", "capacitygbps"],
    "duct": [
        *("duct", "ductid", "conduit", "conduitid", "trench", "srlg", "srlgs", "srlgid", "srg"),
        *("sharedriskgroup", "sharedrisklinkgroup", "riskgroup"),
    ],
    "temporary": ["temporary"],
    "hardened": ["hardened"],
}

STATUS_TITLES = [
    *(
        "status",
        "ticketstatus",
        "incidentstatus",
        "incidentstate",
        "state",
        "situacao",
        "situacion",
    ),
    *("estado", "estatus", "etat", "statut", "stato", "zustand", "stan", "stav", "tila", "durum"),
    *("статус", "состояние", "状态", "ステータス"),
]
