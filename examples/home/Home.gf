-- Voice commands and questions for a home.
abstract Home = {
  flags startcat = Utterance ;
  cat Utterance ; Command ; Action ; State ; Device ; Kind ; Room ;
  fun
    Order, Request : Command -> Utterance ;
    Ask : Device -> State -> Utterance ;

    Do : Action -> Device -> Command ;
    Both : Action -> Device -> Device -> Command ;

    The, All : Kind -> Device ;
    In : Device -> Room -> Device ;

    SwitchOn, SwitchOff, Check : Action ;
    On, Off : State ;
    Light, Fan, Radio, Heater : Kind ;
    Kitchen, Bedroom, Hall, Garden : Room ;
}
