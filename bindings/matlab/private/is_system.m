function answer = is_system(sys)
%IS_SYSTEM True for a TF, an SS or a ZPK, false for what is no model, and an error for other models.
answer = isa(sys, 'tf') || isa(sys, 'ss') || isa(sys, 'zpk');
if isa(sys, 'frd')
    error('uvgcd:type', 'the system is frequency response data, which has no polynomials; fit a tf to it first');
elseif ~answer && (isa(sys, 'lti') || isa(sys, 'DynamicSystem'))
    error('uvgcd:type', 'the system is of class %s; convert it with ss(sys)', class(sys));
end
end
