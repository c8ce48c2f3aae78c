function sys = ss_array()
%SS_ARRAY Stands in for MATLAB's array of three state-space models, which Octave lacks.
sys = class(struct(), 'ss_array', ss(-1, 1, 1, 0));
end
