:- module(engine,
          [ step/2,                     % +Stage, +Detail
            function_step/2,            % +Stage, +Function
            limit_reached/2,            % +Format, +Arguments
            open_session/3,             % +Module, +Cache, -Session
            exchange/4,                 % +Session, +Request, +Seconds, -Messages
            close_session/2,            % +Session, -Session
            serve_pipe/2                % +Module, +Cache
          ]).

/** <module> Serving requests from Python

A request is a run of facts that ends in ask(Predicate, Arguments). The facts
are stored and never called; only predicates that the serving module can see as
thread_local take them. The reply is one of

    [answer, Answer]   [limit, Cause]   [memory]   [fault, Cause]

and may follow any number of [step, Stage, Detail, Function] messages. An answer
is made of lists, atoms and numbers.

A session is a thread with a queue of requests. Under janus it has two more, for
its steps and its replies, so that no step wakes Python. Without janus it has a
process to itself, whose main thread reads the requests, and each message is a
line of JSON.
*/

:- use_module(compiled).

:- set_prolog_flag(optimise, true).

:- thread_local outlet/1.               % queues(Steps, Replies) or stream(Stream)
:- dynamic session/4.                   % Session, Thread, Requests, Outlet

%!  step(+Stage, +Detail) is det.
%!  function_step(+Stage, +Function) is det.
%   Report progress. The second form books the time to a GF function.
step(Stage, Detail) :- tell_python([step, Stage, Detail, '']).

function_step(Stage, Function) :- tell_python([step, Stage, '', Function]).

%!  limit_reached(+Format, +Arguments) is det.
%   Ends the request with a LimitError in Python.
limit_reached(Format, Arguments) :-
    format(atom(Cause), Format, Arguments),
    throw(past_limit(Cause)).

tell_python(Message) :-
    (   outlet(queues(Steps, Replies))
    ->  ( Message = [step|_] -> thread_send_message(Steps, Message) ; thread_send_message(Replies, Message) )
    ;   outlet(stream(Out))
    ->  write_json(Out, Message), nl(Out), flush_output(Out)
    ;   true
    ).

% One request

%   Path is that of the module's file under this folder, as in parsing/parser.
%   Cache is the folder for compiled.pl.
load_module(Path-Cache, Module) :-
    file_base_name(Path, Module),
    module_property(engine, file(Here)),
    file_directory_name(Here, Folder),
    atomic_list_concat([Folder, /, Path, '.pl'], File),
    with_mutex(engine_loading, load_compiled(File, Cache)).

most_memory(1_073_741_824).

prepare(Outlet) :-
    assertz(outlet(Outlet)),
    most_memory(Bytes),
    set_prolog_flag(stack_limit, Bytes),
    set_prolog_flag(table_space, Bytes).

%   Fails when the input has ended.
serve(Module, In) :-
    catch(reply(Module, In, Reply), Error, error_reply(Error, Reply)),
    tell_python(Reply).

reply(Module, In, Reply) :-
    store_facts(Module, In, none, ask(Predicate, Arguments)),
    Closure =.. [Predicate|Arguments],
    (   call(Module:Closure, Answer)
    ->  Reply = [answer, Answer]
    ;   Reply = [fault, 'the goal failed']
    ).

store_facts(Module, In, Checked, Question) :-
    read_term(In, Term, []),
    Term \== end_of_file,
    (   Term = ask(_, _)
    ->  Question = Term
    ;   functor(Term, Name, Arity),
        (   Checked == Name/Arity -> true ; must_take_facts(Module, Term) ),
        assertz(Module:Term),
        store_facts(Module, In, Name/Arity, Question)
    ).

must_take_facts(Module, Fact) :-
    (   predicate_property(Module:Fact, thread_local)
    ->  true
    ;   throw(error(permission_error(store, fact, Fact), _))
    ).

error_reply(closed, _) :- !, fail.
error_reply(past_limit(Cause), [limit, Cause]) :- !.
error_reply(error(resource_error(_), _), [memory]) :- !.
error_reply(Error, [fault, Cause]) :-
    format(atom(Cause), '~W', [Error, [quoted(true), max_depth(10)]]).

% Sessions as threads

%!  open_session(+Module, +Cache, -Session:integer) is semidet.
%   Fails if there is no room for another thread.
open_session(Module, Cache, Session) :-
    flag(engine_sessions, Session, Session + 1),
    message_queue_create(Steps),
    message_queue_create(Replies),
    catch(start_serving(Module-Cache, queues(Steps, Replies), true, Requests, Thread),
          error(resource_error(_), _), fail),
    assertz(session(Session, Thread, Requests, queues(Steps, Replies))).

%   The C stack is reserved whole, so a larger one would leave room for few
%   sessions under a cap on memory.
start_serving(Module, Outlet, AtExit, Requests, Thread) :-
    message_queue_create(Requests),
    thread_create(catch(serve_queue(Module, Requests, Outlet), closed, true), Thread,
                  [c_stack(16_777_216), at_exit(AtExit)]).

serve_queue(Path, Requests, Outlet) :-
    prepare(Outlet),
    sig_atomic(load_module(Path, Module)),
    repeat,
    thread_get_message(Requests, Text),
    \+ setup_call_cleanup(open_string(Text, In), serve(Module, In), close(In)),
    !.

%!  exchange(+Session, +Request, +Seconds, -Messages) is det.
%   Sends Request unless it is empty, and waits so long for the reply. Messages are
%   the steps that were taken meanwhile, and then the reply if it has come. So Python
%   books all that time to the step before them, which is right on average.
exchange(Session, Request, Seconds, Messages) :-
    session(Session, Thread, Requests, queues(Steps, Replies)),
    (   Request == '' -> true ; thread_send_message(Requests, Request) ),
    (   thread_get_message(Replies, Reply, [timeout(Seconds)])
    ->  Ending = [Reply]
    ;   thread_property(Thread, status(running))
    ->  Ending = []
    ;   Ending = [[fault, 'its thread has died']]
    ),
    message_queue_property(Steps, size(Count)),
    taken(Count, Steps, Messages, Ending).

taken(0, _, Rest, Rest) :- !.
taken(Count, Queue, [Message|Messages], Rest) :-
    thread_get_message(Queue, Message),
    Left is Count - 1,
    taken(Left, Queue, Messages, Rest).

%!  close_session(+Session, -Session) is det.
%   Stops the goal that is running, if there is one. janus wants a result.
close_session(Session, Session) :-
    retract(session(Session, Thread, Requests, queues(Steps, Replies))),
    catch(thread_signal(Thread, throw(closed)), error(existence_error(_, _), _), true),
    thread_join(Thread, _),
    message_queue_destroy(Requests),
    message_queue_destroy(Steps),
    message_queue_destroy(Replies).

% A session as a process

%!  serve_pipe(+Module, +Cache) is semidet.
%   Says "ready", or fails in a Prolog that is too old. Each request follows a
%   line with its length. The end of the input ends the process even during a
%   goal, so none outlives a caller that was killed.
serve_pipe(Module, Cache) :-
    current_prolog_flag(version, Version),
    Version >= 90004,
    prompt(_, ''),
    set_stream(user_input, encoding(utf8)),
    set_stream(user_output, encoding(utf8)),
    set_stream(user_output, buffer(full)),
    format("ready~n"),
    flush_output,
    start_serving(Module-Cache, stream(user_output), halt(1), Requests, _),
    repeat,
    \+ forward_request(Requests),
    !.

forward_request(Requests) :-
    read_string(user_input, "\n", "", _, Line),
    number_string(Length, Line),
    read_string(user_input, Length, Text),
    thread_send_message(Requests, Text).

% library(http/json) takes ten times as long as this, on the three kinds of term that a message has.
write_json(Out, Term) :-
    (   Term == []
    ->  write(Out, '[]')
    ;   Term = [First|Rest]
    ->  put_char(Out, '['), write_json(Out, First), write_elements(Rest, Out), put_char(Out, ']')
    ;   number(Term)
    ->  write(Out, Term)
    ;   put_char(Out, '"'), write_text(Out, Term), put_char(Out, '"')
    ).

write_elements([], _).
write_elements([Term|Terms], Out) :- put_char(Out, ','), write_json(Out, Term), write_elements(Terms, Out).

write_text(Out, Text) :-
    (   split_string(Text, "\"\\\n", "", [_])
    ->  write(Out, Text)
    ;   atom_chars(Text, Chars),
        forall(member(Char, Chars), write_char(Out, Char))
    ).

write_char(Out, Char) :-
    (   Char == '\n' -> write(Out, '\\n')
    ;   memberchk(Char, ['"', \]) -> put_char(Out, \), put_char(Out, Char)
    ;   put_char(Out, Char)
    ).
