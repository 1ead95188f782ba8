from streamlit.testing.v1 import AppTest


def fields_of_a_new_route():
    import streamlit as st

    from tests.cases import line
    from trpcore.model.variants import NewLink
    from trpcore.ui.panels.whatif.change_fields import change_fields

    route = NewLink(kind="new_link", id="AC", source="A", target="C", length_km=40)
    st.session_state["entered"] = change_fields(line(), route, "option", saved=True)


def test_a_routes_length_can_be_emptied_to_make_it_straight_again():
    app = AppTest.from_function(fields_of_a_new_route, default_timeout=60).run()
    assert app.session_state["entered"]["length_km"] == 40
    app.number_input[0].set_value(None).run()
    assert app.session_state["entered"]["length_km"] is None
