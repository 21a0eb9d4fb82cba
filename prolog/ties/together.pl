:- module(together,
          [ find_fields_read_together/0,
            together/2,                 % ?Field, ?Other
            copier/1,                   % ?Function
            symbol_guards/2,            % +Symbol, -Guards
            string_guards/3,            % +Field, +Function, -Guards
            compatible/2,               % +Boxes1, +Boxes2
            spread_read/3               % +Field, ?Function, -Read
          ]).

/** <module> The fields of one tree that one sentence can read together

Only these need a tie. Two fields are read together if one alternative reads
both, or if two fields that are read together each read one of them. A field that
is read twice, at any indices, is together with itself.

Guards pair each Argument-Field that a string reads with the boxes under which it
does. They tell "sleeps" or "will sleep" from two reads of the verb.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module('../grammars/graphs').
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/folding').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/helpers').
:- use_module('../reduction/live_strings').
:- use_module('../reduction/memo').
:- use_module('../reduction/string_reduction').
:- use_module('../reduction/thresholds').

:- thread_local together/2, copier/1.

%!  find_fields_read_together is det.
%   Establishes together/2, which is symmetric, and copier/1 for the functions whose
%   two reads of one field are left untied.
find_fields_read_together :-
    retractall(together(_, _)),
    retractall(copier(_)),
    forget(together(_)),
    forall(( fun(Function, [_|_], _), string(_, Function, Alternatives),
             pairs_within(Alternatives, Pairs), member(Field-Other, Pairs) ),
           pair(Field, Other, Function)).

pairs_within(Alternatives, Pairs) :-
    findall(Pair, ( member(Box-Symbols, Alternatives), pair_within(Box, Symbols, Pair) ), Found),
    sort(Found, Pairs).

pair_within(Box, Symbols, Field-Other) :-
    maplist(symbol_guards, Symbols, AllGuards),
    append(_, [Guards|Later], AllGuards), member((N-Field)-Boxes, Guards),
    member(OtherGuards, Later), member((N-Other)-OtherBoxes, OtherGuards),
    \+ together(Field, Other),
    convlist(box_meet(Box), Boxes, Here),
    compatible(Here, OtherBoxes).
pair_within(_, Symbols, Pair) :-
    member(helper(Helper), Symbols),
    remembered(together(helper(Helper)), Pairs, ( helper(Helper, Inner, _), pairs_within(Inner, Pairs) )),
    member(Pair, Pairs).

pair(Field, Other, _) :- together(Field, Other), !.
pair(Field, Field, Function) :-
    remembered(together(copy(Field)), is_too_open_to_copy(Field)), !,
    (   copier(Function) -> true ; assertz(copier(Function)) ).
pair(Field, Other, _) :-
    assertz(together(Field, Other)),
    (   Field == Other -> true ; assertz(together(Other, Field)) ),
    forall(( string_guards(Field, Function, Guards), string_guards(Other, Function, OtherGuards),
             member((N-Read)-Boxes, Guards), member((N-OtherRead)-OtherBoxes, OtherGuards),
             \+ together(Read, OtherRead), compatible(Boxes, OtherBoxes) ),
           pair(Read, OtherRead, Function)).

%   A copy needs a class for each string of the field, and of all that it is made of.
is_too_open_to_copy(Field) :- field(Field, Category, _, _), literal_category(Category), !.
is_too_open_to_copy(Field) :-
    closure(reads, Field, Fields),
    setof(Function, Below^Guards^( member(Below, Fields), string_guards(Below, Function, Guards) ), Functions),
    exceeds(Functions, copied_functions),
    member(Inner, Fields), reads(Inner, Next), closure(reads, Next, Cycle), memberchk(Inner, Cycle), !.

reads(Field, Read) :- string_guards(Field, _, Guards), member((_-Read)-_, Guards).

%!  compatible(+Boxes1, +Boxes2) is semidet.
compatible(Boxes1, Boxes2) :- member(Box1, Boxes1), member(Box2, Boxes2), box_meet(Box1, Box2, _), !.

%!  symbol_guards(+Symbol, -Guards) is det.
symbol_guards(read(N, Field, _), [(N-Field)-[[]]]) :- !.
symbol_guards(helper(Helper), Guards) :- !,
    remembered(guards(Helper), Guards, ( helper(Helper, Alternatives, _), guards(Alternatives, =, Guards) )).
symbol_guards(_, []).

%!  string_guards(+Field, ?Function, -Guards) is nondet.
%   The guards as another field of the same tree sees them: it has an index of its own.
string_guards(Field, Function, Guards) :-
    (   var(Function)
    ->  field_functions(Field, Functions), member(Function, Functions)
    ;   fun(Function, [_|_], _)
    ->  true
    ),
    remembered(together(guards(Field, Function)), Guards,
               ( string(Field, Function, Alternatives), guards(Alternatives, exclude(is_of_one_read), Guards) )).

field_functions(Field, Functions) :-
    remembered(together(functions(Field)), Functions,
               findall(Function, ( string(Field, Function, _), fun(Function, [_|_], _) ), Functions)).

is_of_one_read(Variable-_) :- variable_parts(Variable, 0, _), \+ is_choice(Variable).

guards(Alternatives, Keep, Guards) :-
    findall(Read-Kept,
            ( member(Box-Symbols, Alternatives), member(Symbol, Symbols),
              symbol_guards(Symbol, Inner), member(Read-Boxes, Inner), member(InnerBox, Boxes),
              box_meet(Box, InnerBox, Both), call(Keep, Both, Kept) ),
            Found),
    sort(Found, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    maplist(few_boxes, Grouped, Guards).

few_boxes(Read-[[]|_], Read-[[]]) :- !.
few_boxes(Read-Boxes, Read-Boxes) :- \+ exceeds(Boxes, copied_alternatives), !.
few_boxes(Read-Boxes0, Read-Boxes) :-
    findall(Box-[], member(Box, Boxes0), Alternatives),
    fold(Alternatives, Folded),
    pairs_keys(Folded, [First|Others]),
    (   exceeds(Others, guards) -> foldl(hull, Others, First, Hull), Boxes = [Hull] ; Boxes = [First|Others] ).

hull(Box1, Box2, Hull) :-
    findall(Variable-Mask, ( member(Variable-Mask1, Box1), memberchk(Variable-Mask2, Box2), Mask is Mask1 \/ Mask2 ),
            Hull).

%!  spread_read(+Field, ?Function, -Read) is nondet.
%   In Field, Function reads Argument-Field of an argument that it spreads: one that
%   also shows in a field read together with this one.
spread_read(Field, Function, N-Read) :-
    string_guards(Field, Function, Guards),
    member((N-Read)-_, Guards),
    once(( together(Field, Other), string_guards(Other, Function, OtherGuards), memberchk((N-_)-_, OtherGuards) )).
