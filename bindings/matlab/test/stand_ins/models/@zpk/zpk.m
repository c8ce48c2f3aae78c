function sys = zpk(z, p, k, step)
%ZPK Stands in for MATLAB's class, which Octave lacks. Z and P are cells.
sys = class(struct('Z', {z}, 'P', {p}, 'K', k, 'Ts', step), 'zpk');
end
