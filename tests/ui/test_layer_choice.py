from streamlit.testing.v1 import AppTest


def page():
    import streamlit as st

    from trpcore.formats import File
    from trpcore.store.visitors import repository_of
    from trpcore.ui.panels.corrections import Corrections

    corrections = st.session_state.setdefault(
        "mine", Corrections([File("a", b"")], "network", repository_of("visitor"))
    )
    guesses, layers = corrections.guesses(), ["sites, all", "fibre", "ducts"]
    st.session_state["read"] = guesses.several("layers", "Layers", layers, layers)
    corrections.show_fields(guesses, doubts="")


def test_a_layer_can_be_taken_off_the_list():
    app = AppTest.from_function(page, default_timeout=60).run()
    app.multiselect[0].unselect("fibre").run()
    assert app.session_state["read"] == app.multiselect[0].value == ["sites, all", "ducts"]
