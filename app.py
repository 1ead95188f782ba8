"""TRP Planner's dashboard: `streamlit run app.py`."""

from trpcore.ui.frame import navigation

navigation().run()
