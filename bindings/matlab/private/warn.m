function warn(place, notice)
%WARN Give the library's warning, with the names that this host has.
warning('uvgcd:ambiguous', '%s%s', place, strrep(strrep(notice.message, 'tol=', 'tol = '), 'ss2zpk', 'uvgcd_zpkdata'));
end
