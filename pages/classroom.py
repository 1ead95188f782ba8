"""The paper's example and experiments, a puzzle, a round, and a look inside the solvers."""

from functools import partial

import streamlit as st

from trpcore.ui.frame import open_page
from trpcore.ui.page_tabs import Tab, show_tabs
from trpcore.ui.panels import classroom, paper_study

hint = "See why the quickest repair is not the best. Your scenario stays as it is."
workspace = open_page("Classroom", hint)
seed = classroom.linked_seed(workspace)

show_tabs(
    {
        "example": Tab("Worked example", partial(classroom.worked_example, workspace)),
        "game": Tab("Beat the solver", partial(classroom.beat_the_solver, workspace, seed)),
        "round": Tab("Class round", partial(classroom.class_round, workspace.scenario)),
        "inside": Tab(
            "Inside the algorithms", partial(classroom.inside_the_solvers, workspace, seed)
        ),
        "paper": Tab("The paper's experiments", paper_study.paper_study),
    },
    usual="game" if "seed" in st.query_params else "example",
)
