function sys = set(sys, varargin)
for i = 1:2:numel(varargin)
    sys.(varargin{i}) = varargin{i + 1};
end
end
