"""The words in which lists give a status, an availability or a tier.

Case, accents, spaces and punctuation do not count. A "~" stands for the endings of gender and
number. A word that could mean either of two things is not listed, so that the user is asked.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from trpcore.formats.parsing.table import title_key

YES = "yes, y, true, 1, 1.0, x, ja, j, oui, si, sim, tak, ano, evet, да, wahr, vrai, verdadero, 是"
NO = "no, n, false, 0, 0.0, nein, nee, nej, nei, non, não, nie, ne, нет, falsch, faux, falso, 否"
_NOT = "not, no, non, não, nicht, niet, nie, pas, sin, sem, ikke, inte, ej, не"
_LINKING = ("on", "in", "now")  # Each is a status by itself, but says nothing before other words.
_TICKS = {"✓": True, "✔": True, "✅": True, "✗": False, "✘": False, "❌": False}
_MAX_PHRASE_WORDS = 4


@cache
def _pattern(words: str) -> re.Pattern[str]:
    """Return a pattern for the `title_key` of any of the comma-separated words."""
    ending = "[aeiosyаоы]{0,3}"
    keys = (title_key(word) + (ending if "~" in word else "") for word in words.split(","))
    return re.compile("|".join(keys))


def is_among(text: str, words: str) -> bool:
    """Return whether the whole text is one of the words, which have commas between them."""
    return bool(_pattern(words).fullmatch(title_key(text)))


def yes_or_no(text: str) -> bool | None:
    """Return what a word or a tick says, or None if it is neither yes nor no."""
    text = text.removesuffix(".0")
    if text in _TICKS:
        return _TICKS[text]
    if re.search(r"\d", text) and text not in ("0", "1"):
        return None
    if is_among(text, YES) or is_among(text, NO):
        return is_among(text, YES)
    return None


def words_of(text: str) -> list[str]:
    """Return the words of a cell. "6 - ClosedComplete" has the words "Closed" and "Complete"."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]))


@dataclass(frozen=True)
class Statuses:
    """The statuses that the rows of one kind of table can have, and the words for each.

    Attributes:
        words: The words for each meaning. The first meaning is that of the rows which are read,
            and the others are left out.
        negated: What "not" before a known word means.
        yes_keeps: The column titles under which yes keeps a row, and no leaves it out.
        yes_drops: The titles under which it is the other way round.
    """

    words: Mapping[str, str]
    negated: str
    yes_keeps: str
    yes_drops: str

    @property
    def kept(self) -> str:
        """The meaning of the rows that are read."""
        return next(iter(self.words))

    @property
    def left_out(self) -> list[str]:
        """The meanings of the rows that are not read."""
        return list(self.words)[1:]

    def meaning(self, cell: str, title: str = "") -> str | None:
        """Return what a cell means, or None if that is not known.

        The words that it starts with decide, so "Pending closure" is open and "Survey done" is
        not known. Yes and no answer the column's title, such as "Closed" or "On leave".
        """
        if (answer := yes_or_no(cell)) is not None:
            return self._answered(title, answer)
        words = words_of(cell)
        meaning, following = self._leading(words)
        # Skip a first word such as "in", unless it begins a known phrase such as "in progress".
        if following and len(following) >= len(words) - 1 and words[0].casefold() in _LINKING:
            words = words[1:]
            meaning, following = self._leading(words)
        if meaning is None:
            is_negated = words and is_among(words[0], _NOT)
            negated_meaning = self._leading(words[1:])[0] if is_negated else None
            return self.negated if negated_meaning not in (None, self.negated) else None
        other_meanings = {self._leading([word])[0] for word in following} - {None, meaning}
        if meaning == self.kept or not other_meanings:
            return meaning
        # "Closed - duplicate" is cancelled, but "Restored temporarily" may still need a crew.
        return None if self.kept in other_meanings else self.left_out[-1]

    def _leading(self, words: list[str]) -> tuple[str | None, list[str]]:
        """Return the meaning of the longest known phrase at the start, and the words after it."""
        for length in range(min(len(words), _MAX_PHRASE_WORDS), 0, -1):
            for meaning, known in self.words.items():
                if is_among("".join(words[:length]), known):
                    return meaning, words[length:]
        return None, words

    def _answered(self, title: str, answer: bool) -> str | None:
        """Return what yes or no means under a column's title, or None if the title is unknown."""
        question = "".join(word for word in words_of(title) if word.casefold() != "is")
        if is_among(question, self.yes_keeps):
            return self.kept if answer else self.left_out[0]
        if is_among(question, self.yes_drops):
            return self.left_out[0] if answer else self.kept
        return None


TICKETS = Statuses(
    {
        "open": """
            open, opened, new, active, assigned, unassigned, acknowledged, accepted, dispatched,
            in progress, work in progress, wip, ongoing, pending, on hold, hold, waiting, awaiting,
            scheduled, planned, queued, to do, backlog, reopened, unresolved, investigating,
            escalated, blocked, stalled, en route, on site, started, reported, raised, logged,
            confirmed, in repair, under repair, outstanding, partial, partially, partly, temporary,
            temporarily, temp, abiert~, nuev~, en curso, en proceso, en progreso, pendient~,
            asignad~, en espera, abert~, em aberto, nov~, em andamento, em curso, em atendimento,
            em execução, em análise, pendent~, aguardando, atribuíd~, ouvert~, nouveau, nouvelle,
            en cours, en attente, affecté~, à faire, offen, neu, in Bearbeitung, in Arbeit,
            zugewiesen, wartend, apert~, nuov~, in corso, in lavorazione, in attesa, assegnat~,
            nieuw, in behandeling, otwart~, now~, w toku, w trakcie, öppen, åben, åpen, pågår,
            avoin, otevřen~, açık, открыт~, новая, новый, в работе, 处理中, 未解决, 対応中, 未対応,
            مفتوح""",
        "closed": """
            closed, close, resolved, solved, cleared, done, complete, completed, fixed, repaired,
            restored, finished, auto closed, auto resolved, work complete, work completed,
            repair complete, service restored, archived, cerrad~, resuelt~, reparad~, solucionad~,
            finalizad~, completad~, terminad~, fechad~, encerrad~, concluíd~, resolvid~,
            normalizad~, restabelecid~, restablecid~, fermé~, résolu~, clôturé~, clos~, terminé~,
            réparé~, rétabli~, geschlossen, erledigt, behoben, gelöst, abgeschlossen, entstört,
            chius~, risolt~, completat~, riparat~, gesloten, opgelost, afgerond, afgehandeld,
            zamknięt~, rozwiązan~, zakończon~, stängd, avslutad, åtgärdad, löst, lukket, afsluttet,
            avsluttet, løst, suljettu, uzavřen~, vyřešen~, kapalı, kapatıldı, çözüldü, închis~,
            rezolvat~, selesai, ditutup, закрыт~, решен~, выполнен~, устранен~, 已关闭, 已解决,
            已完成, 完了, 解決済み, クローズ, مغلق""",
        "cancelled": """
            cancelled, canceled, duplicate, rejected, withdrawn, void, voided, invalid, declined,
            merged, deleted, false alarm, no fault found, nff, won't fix, won't do, cancelad~,
            anulad~, duplicad~, rechazad~, rejeitad~, improcedente, annulé~, rejeté~, doublon,
            storniert, abgebrochen, abgelehnt, Duplikat, annullat~, geannuleerd, vervallen,
            anulowan~, avbruten, annulleret, peruttu, zrušen~, iptal, отменен~, 已取消, キャンセル,
            ملغى""",
    },
    negated="open",
    yes_keeps="open, active, abiert~, abert~, ouvert, offen",
    yes_drops="""
        closed, resolved, done, fixed, repaired, completed, cleared, cerrad~, fechad~, erledigt""",
)

SERVICE = Statuses(
    {
        # What is down has to be repaired, so it still belongs to the network.
        "in service": """
            in service, active, live, connected, operational, in operation, in use, up, down,
            offline, online, installed, production, in production, commissioned, provisioned,
            deployed, existing, built, as built, lit, enabled, working, ok, degraded, faulty,
            damaged, cut, maintenance, pending disconnect, pending cease, activ~, en servicio,
            operativ~, ativ~, em serviço, em operação, actif, en service, aktiv, in Betrieb,
            attiv~, in servizio, actief, in gebruik, aktywn~, i drift, активен, активн~""",
        "not in service": """
            planned, proposed, future, ordered, on order, pending, provisioning, staging, design,
            draft, reserved, quoted, under construction, in construction, in build, in delivery,
            decommissioned, decommissioning, decom, deprovisioned, deprovisioning, retired,
            abandoned, ceased, terminated, disconnected, cancelled, canceled, inactive, disabled,
            suspended, expired, removed, closed, deleted, planificad~, planead~, previst~, baja,
            de baja, dado de baja, inactiv~, cancelad~, retirad~, suspendid~, en construcción,
            planejad~, inativ~, desativad~, suspens~, em construção, prévu~, planifié~, en projet,
            résilié~, inactif, annulé~, geplant, in Planung, im Bau, gekündigt, stillgelegt,
            inaktiv, abgebaut, pianificat~, cessat~, dismess~, disattivat~, gepland, opgezegd,
            inactief, planowan~, nieaktywn~, planerad, planlagt, uppsagd, планируется""",
    },
    negated="not in service",
    yes_keeps="status, active, live, in service, enabled, activ~, ativ~, actif, aktiv",
    yes_drops="ceased, decommissioned, inactive, disabled, retired, terminated, planned",
)

AVAILABILITY = Statuses(
    {
        "available": """
            available, availability, on duty, duty, on call, on shift, on, active, ready, standby,
            on standby, working, present, in, free, busy, assigned, deployed, dispatched, en route,
            on site, ok, disponibl~, disponibilidad, disponibilité, de guardia, de servicio, activ~,
            disponível, disponibilidade, de plantão, ativ~, actif, en service, astreinte, verfügbar,
            Verfügbarkeit, im Dienst, Bereitschaft, einsatzbereit, anwesend, aktiv, disponibil~,
            in servizio, beschikbaar, dostępn~, tillgänglig, доступен, доступн~""",
        "absent": """
            absent, unavailable, off, off duty, off shift, day off, away, out, leave, on leave,
            annual leave, holiday, on holiday, vacation, on vacation, pto, sick, ill, injured,
            training, in training, stood down, suspended, inactive, ausent~, vacaciones,
            de vacaciones, baja, de baja, enferm~, permiso, fuera de servicio, inactiv~,
            indisponível, férias, de férias, folga, de folga, afastad~, licença, inativ~,
            indisponibl~, absent~, congé~, en congé~, malad~, repos, abwesend, Urlaub, im Urlaub,
            krank, außer Dienst, inaktiv, assent~, ferie, in ferie, malattia, afwezig, ziek, verlof,
            vakantie, niedostępn~, urlop, sjuk, syg, syk, недоступен, отпуск""",
    },
    negated="absent",
    yes_keeps="""
        status, available, availability, available today, on duty, on shift, present, active,
        disponibl~, disponibil~, disponível, verfügbar, beschikbaar, dostępn~""",
    yes_drops="absent, unavailable, off, off duty, on leave, sick, away, ausent~, abwesend",
)

TIERS = {
    20: "platinum, diamond, platino, platina, platine, Platin, diamante",
    10: """
        gold, critical, premium, highest, very high, urgent, emergency, essential, vital, vip,
        lifeline, mission critical, oro, ouro, or, goud, crític~, critiqu~, kritisch, kritiek,
        urgente, muy alt~, muito alt~, très haut~, sehr hoch, krytyczn~, kritisk, критический""",
    5: """
        high, major, important, alt~, haut~, élevé~, hoch, hoog, wysok~, hög, høj, høy, высокий,
        高""",
    3: """
        silver, medium, moderate, plata, prata, argent, argento, Silber, zilver, medi~, moyen,
        moyenne, mittel, gemiddeld, średni~, medel, средний, 中""",
    2: "normal~, normaal, обычный",
    1: """
        bronze, low, minor, standard, basic, best effort, bronce, bronzo, brons, baj~, baix~, bas,
        bass~, faible, niedrig, gering, laag, nisk~, låg, lav, estándar, padrão, básic~, низкий,
        低""",
    0.5: "lowest, very low, muy baj~, muito baix~, très bass~, sehr niedrig",
}
"""The words for each weight. A customer with no tier has the weight 1."""
