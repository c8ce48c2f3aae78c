function uvgcd_build(prefix)
%UVGCD_BUILD Compile the MEX file that the UVGCD functions call, in MATLAB or Octave.
%   UVGCD_BUILD takes the library that `make` built in this checkout. If there is none, it takes
%   one that `make install` put in ~/.local, /usr/local, /opt/homebrew or /usr.
%
%   UVGCD_BUILD(PREFIX) takes the one that was installed with that PREFIX, or built in that folder.
%
%   The MEX file loads the library from where it was found, but on Windows gets a copy of the DLL.
%   If an older MEX file has already run, restart before you use the new one.
%
%   See also UVGCD, MEX.
here = fileparts(mfilename('fullpath'));
checkout = fileparts(fileparts(here));
prefixes = {fullfile(checkout, 'build'), fullfile(getenv('HOME'), '.local'), '/usr/local', '/opt/homebrew', '/usr'};
if nargin > 0
    prefixes = {char(prefix)};
end
if ispc
    file = 'libuvgcd.dll.a';
elseif ismac
    file = 'libuvgcd.dylib';
else
    file = 'libuvgcd.so';
end
[library, prefix] = locate(file, prefixes, {'', 'lib', 'lib64', fullfile('lib', '*-linux-gnu')});
headers = locate('uvgcd.h', {prefix, checkout}, {'include'});
gateway = fullfile(here, 'private');
is_octave = exist('OCTAVE_VERSION', 'builtin');

if ispc % where -luvgcd means uvgcd.lib, and a DLL is sought beside the MEX file
    copyfile(fullfile(locate('uvgcd.dll', {prefix}, {'', 'bin'}), 'uvgcd.dll'), gateway, 'f');
    copyfile(fullfile(library, file), fullfile(gateway, 'uvgcd.lib'), 'f');
    remove = onCleanup(@() delete(fullfile(gateway, 'uvgcd.lib')));
    flags = {['-L', gateway]};
elseif is_octave
    flags = {['-L', library], ['-Wl,-rpath,', library]};
else
    flags = {['-L', library], ['LDFLAGS=$LDFLAGS -Wl,-rpath,"', library, '"']};
end
inputs = [{['-I', headers], fullfile(gateway, 'uvgcd_mex.c')}, flags, {'-luvgcd'}];
if is_octave % whose output's path must hold no space
    output = [tempname(), '.mex'];
    mex(inputs{:}, '--output', output);
    movefile(output, fullfile(gateway, 'uvgcd_mex.mex'), 'f');
else
    mex(inputs{:}, '-outdir', gateway);
end
end

function [folder, prefix] = locate(file, prefixes, subfolders)
% The absolute path of the first folder that has the file, and its prefix.
for i = 1:numel(prefixes)
    prefix = prefixes{i};
    for subfolder = subfolders
        found = dir(fullfile(prefix, subfolder{1}, file));
        if ~isempty(found)
            folder = found(1).folder;
            return
        end
    end
end
error('uvgcd:build', 'there is no %s under %s; run make in the checkout, or pass the PREFIX of make install', file, strjoin(prefixes, ', '));
end
