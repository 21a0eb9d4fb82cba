:- module(compiled,
          [ load_compiled/2             % +File, +Folder
          ]).

/** <module> Loading modules from compiled files in a cache

A module that is loaded from its source is written to the folder as a .qlf file,
with a checksum beside it. A damaged .qlf file can abort Prolog, so one is loaded
only if it has that checksum. Whatever else goes wrong, the source is loaded.
*/

:- thread_local folder/1, claimed/1, resolved/3.

%!  load_compiled(+File, +Folder) is det.
%   Loads a module and all that it uses. Folder is '' for no cache. Its name must
%   change with our sources.
load_compiled(File, '') :- !, use_module(File, []).
load_compiled(File, Folder) :-
    setup_call_cleanup(asserta(folder(Folder)), use_module(File, []), forget_folder).

forget_folder :- retractall(folder(_)), retractall(claimed(_)), retractall(resolved(_, _, _)).

:- multifile user:prolog_load_file/2.

user:prolog_load_file(Module:Spec, Options) :-
    folder(Folder),
    memberchk(must_be_module(true), Options),
    \+ claimed(Spec),
    source_of(Spec, Source),
    (   source_file(Source) -> import_all(Source, Module, Options) ; load_entry(Folder, Source, Module, Options) ).

%   Most of the time of loading would go to finding the same few files again.
source_of(Spec, Source) :-
    (   atom(Spec), prolog_load_context(directory, Here) -> true ; Here = '' ),
    (   resolved(Spec, Here, Known)
    ->  Source = Known
    ;   absolute_file_name(Spec, Source, [extensions([pl]), access(read), file_errors(fail)]),
        assertz(resolved(Spec, Here, Source))
    ).

%   Fails where use_module/2 would do more than this.
import_all(Source, Module, Options) :-
    \+ memberchk(imports(_), Options),
    \+ memberchk(reexport(_), Options),
    module_property(Loaded, file(Source)),
    \+ module_property(Loaded, exported_operators([_|_])),
    module_property(Loaded, exports(Predicates)), !,
    import_each(Predicates, Loaded, Module).

import_each([], _, _).
import_each([Predicate|Predicates], Loaded, Module) :-
    @(import(Loaded:Predicate), Module),
    import_each(Predicates, Loaded, Module).

load_entry(Folder, Source, Module, Options) :-
    entry(Folder, Source, Compiled, Sum),
    assertz(claimed(Source)),           % the calls below come here again
    assertz(claimed(Compiled)),
    (   is_whole(Compiled, Sum)
    ->  setup_call_cleanup(open(Compiled, read, In, [type(binary)]),      % so that it is not looked for again
                           load_files(Module:Compiled, [stream(In), format(qlf)|Options]),
                           close(In))
    ;   access_file(Compiled, write),
        \+ exists_directory(Compiled),
        compile(Module:Source, Compiled, Sum, Options)
    ).

%   qcompile/2 passes this option too, but writes beside the source.
compile(Source, Compiled, Sum, Options) :-
    Output =.. ['$qlf', Compiled],
    (   catch(load_files(Source, [Output|Options]), error(_, _), fail)
    ->  catch(note_sum(Compiled, Sum), error(_, _), true)
    ;   load_files(Source, [if(true)|Options])
    ).

%   janus loads library(apply_macros), which changes what is compiled.
entry(Folder, Source, Compiled, Sum) :-
    current_prolog_flag(version, Version),
    current_prolog_flag(arch, Architecture),
    ( current_module(apply_macros) -> Macros = true ; Macros = false ),
    time_file(Source, Time),
    variant_sha1(key(Source, Time, Version, Architecture, Macros), Name),
    atomic_list_concat([Folder, /, Name, '.qlf'], Compiled),
    atomic_list_concat([Folder, /, Name, '.sum'], Sum).

is_whole(Compiled, Sum) :-
    exists_file(Sum),
    catch(( contents(Sum, Noted), checksum(Compiled, Hash) ), error(_, _), fail),
    atom_string(Hash, Noted).

note_sum(Compiled, Sum) :-
    checksum(Compiled, Hash),
    setup_call_cleanup(open(Sum, write, Out), write(Out, Hash), close(Out)).

checksum(File, Hash) :- contents(File, Bytes), variant_sha1(File-Bytes, Hash).

contents(File, Bytes) :-
    setup_call_cleanup(open(File, read, In, [type(binary)]), read_string(In, _, Bytes), close(In)).
