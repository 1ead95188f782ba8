"""TRP Planner's dashboard: `streamlit run app.py`.

Streamlit imports this file once, for the server. It then runs it as `__main__` for every page.
"""

import streamlit as st

if __name__ == "__main__":
    from trpcore.ui.menu import navigation

    navigation().run()
else:
    from trpcore.ui.routes import middleware, routes
    from trpcore.ui.server import lifespan

    app = st.App(__file__, routes=routes(), middleware=middleware(), lifespan=lifespan)
