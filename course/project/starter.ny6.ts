// The doorbell. Its sounds, yes.wav and no.wav, are beside this file.
