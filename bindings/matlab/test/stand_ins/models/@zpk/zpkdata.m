function [z, p, k, step] = zpkdata(sys)
[z, p, k, step] = deal(sys.Z, sys.P, sys.K, sys.Ts);
end
