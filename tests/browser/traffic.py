"""Whether the server has answered a tab, as told by the messages between them.

The page alone cannot tell. It shows as idle until the server has begun the run that it asked for,
and never as idle while a slow server redraws a progress bar.
"""

import time

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

PATIENCE_SECONDS = 60
FRAGMENT_SECONDS = 5  # A request to a fragment that has just gone is dropped without a word.
POLLS_FOR_IDLE = 3


class Traffic:
    def __init__(self, page):
        self.page = page
        self.asked = None  # The last request for a run, until that run has ended.
        self.begun = False
        self.polls = 0  # How many runs in a row were of fragments that nobody asked for.
        page.on("websocket", self._watch)

    def wait_for_answer(self):
        """Until the last request's run has ended and is drawn. True if there was such a run."""
        start, waited = time.monotonic(), False
        while not self._is_idle():
            waited, seconds = waited or self.asked is not None, time.monotonic() - start
            assert seconds < PATIENCE_SECONDS, "The page does not come to rest."
            dropped = self.asked is not None and self.asked.fragment_id and not self.begun
            if dropped and seconds > FRAGMENT_SECONDS:
                self._forget()
            self.page.wait_for_timeout(30)
        return waited

    def _is_idle(self):
        if self.asked is not None:
            return False
        drawn = self.page.locator("[data-test-script-state=notRunning]").count()
        # Messages arrive during that call, and one may be a new request.
        return self.asked is None and (drawn or self.polls >= POLLS_FOR_IDLE)

    def _watch(self, socket):
        self._forget()
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)
        socket.on("close", self._forget)

    def _forget(self, _=None):
        self.asked, self.begun, self.polls = None, False, 0

    def _sent(self, frame):
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            self.asked, self.begun = message.rerun_script, False

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            fragments = message.metadata.run.fragment_ids
            self.polls = self.polls + 1 if fragments else 0
            if self.asked is not None and (not fragments or self.asked.fragment_id in fragments):
                self.begun = True
        cut_short = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
        if self.begun and message.HasField("script_finished") and not cut_short:
            self._forget()
