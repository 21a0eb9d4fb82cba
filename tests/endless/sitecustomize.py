"""Python runs this at its start, under the fixture `endless_grammar`.

Facts that name `Heavy` get a goal that never ends, and a time limit waits until that goal runs. So neither a
faster conversion nor a slower machine changes what a test sees.
"""

from gf2regulus.engine import Session
from gf2regulus.support import activity

ENDLESS = ("forall", ("engine:function_step", "reducing", "Heavy"), ("forall", "repeat", "true"))
ask, check = Session.ask, activity.check


def ask_for_ever(session, *question, facts=()):
    if isinstance(facts, str) and "Heavy" in facts:
        activity.step = step_and_start_checking
        return ask(session, "forall", ENDLESS)
    return ask(session, *question, facts=facts)


def step_and_start_checking(stage, detail="", *, function="", step=activity.step):
    step(stage, detail, function=function)
    if function == "Heavy":
        activity.check = check


Session.ask, activity.check = ask_for_ever, lambda: None
